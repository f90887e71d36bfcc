namespace Instrument.Acquisition.Events;

/// <summary>What a device reports, in order, on its own thread. Every slot is in exactly one block or gap.</summary>
internal abstract record DeviceEvent;
