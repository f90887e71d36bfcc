namespace Instrument.Simulators.Signals;

/// <summary>Independent signals for several channels, plus a part common to all. The specs repeat if there are more channels.</summary>
internal sealed class SignalBank : IReadingSource
{
    private readonly Signal[] _channels;
    private readonly Signal? _common;

    public SignalBank(IReadOnlyList<SignalSpec> specs, SignalSpec? common, int channels, double interval, int seed)
    {
        Random seeds = new(seed);
        int commonSeed = seeds.Next();
        _common = common is null ? null : new Signal(common, interval, commonSeed);
        _channels = [.. Enumerable.Range(0, channels).Select(channel => new Signal(specs[channel % specs.Count], interval, seeds.Next()))];
    }

    public void Next(Span<double> scan) => Next(scan, []);

    /// <summary>The inputs, if there are any, are added to their channels before these are rounded.</summary>
    public void Next(Span<double> scan, ReadOnlySpan<double> inputs)
    {
        double common = _common?.Next() ?? 0;
        for (int channel = 0; channel < scan.Length; channel++)
        {
            scan[channel] = _channels[channel].Next(common, inputs.IsEmpty ? 0 : inputs[channel]);
        }
    }
}
