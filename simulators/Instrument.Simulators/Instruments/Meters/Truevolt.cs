namespace Instrument.Simulators.Instruments.Meters;

/// <summary>Keysight's 34461A and 34465A. Only the latter has a sample timer.</summary>
internal sealed class Truevolt(string model, int memory, bool hasTimer)
    : MemoryMeter($"Keysight Technologies,{model},MY01234567,A.03.01-02.40-03.01-00.52-01-01", "\n", memory, overflowBit: 14)
{
    private bool _usesTimer;
    private double _timer = 1;

    protected override double MaxCurrent => 10;

    protected override double? Timer => _usesTimer ? _timer : null;

    protected override string[] Record(Reading reading) => [Show(reading.Value, reading.Fault)];

    protected override void Reset()
    {
        base.Reset();
        _usesTimer = false;
    }

    protected override bool Execute(string header, string argument)
    {
        if (!hasTimer || header is not ("SAMP:SOUR" or "SAMP:TIM"))
        {
            return base.Execute(header, argument);
        }

        _usesTimer = header == "SAMP:SOUR" ? argument.StartsWith("TIM", StringComparison.Ordinal) : _usesTimer;
        _timer = header == "SAMP:TIM" ? Argument(argument, 2e-5, 3600) ?? _timer : _timer;
        return true;
    }
}
