namespace Instrument.Acquisition.Transports;

internal sealed class Buses;
