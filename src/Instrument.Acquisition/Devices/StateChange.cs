namespace Instrument.Acquisition.Devices;

/// <param name="State">The state from now on.</param>
/// <param name="Message">What happened and what to do; it names the port.</param>
/// <param name="NeedsUser">Waiting will not help: the port is missing or forbidden, or the device refuses its settings. Retries go
/// on.</param>
public sealed record StateChange(DeviceState State, string Message, bool NeedsUser = false);
