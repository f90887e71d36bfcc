using System.Runtime.InteropServices;
using Instrument.Service.Channels;
using Instrument.Statistics;

namespace Instrument.Service.Measuring;

/// <summary>The slots of one measurement. They are kept, and analysed exactly as a file's, until there are too many; from there on they stream.</summary>
internal sealed class SlotRecord(int mostKept, Func<AnalysisOptions> options)
{
    private List<double> _kept = [];
    private RunningAnalyzer? _stream;
    private Holes _holes;

    public long Slots { get; private set; }

    public long Valid { get; private set; }

    /// <summary>Every slot, unless they are <see cref="Streamed"/>.</summary>
    public ReadOnlySpan<double> Kept => CollectionsMarshal.AsSpan(_kept);

    public RunningAnalyzer? Streamed => _stream is null ? null : Stream();

    public void Add(double reading)
    {
        if (double.IsNaN(reading))
        {
            Skip(1);
            return;
        }

        bool isValid = double.IsFinite(reading);
        (Slots, Valid, _holes) = isValid ? (Slots + 1, Valid + 1, _holes) : (Slots + 1, Valid, _holes with { Overloads = _holes.Overloads + 1 });
        _kept.Add(isValid ? reading : double.NaN);
        if (_kept.Count >= (_stream is null ? mostKept : 4096))
        {
            Stream();
        }
    }

    /// <summary>Holes before the first reading are no part of the record.</summary>
    public void Skip(long holes)
    {
        if (Slots == 0 || holes == 0)
        {
            return;
        }

        (Slots, _holes) = (Slots + holes, _holes with { Missing = _holes.Missing + holes });
        if (_stream is null && Slots < mostKept)
        {
            _kept.AddRange(Enumerable.Repeat(double.NaN, (int)holes));
        }
        else
        {
            Stream().Skip(holes);
        }
    }

    public Analysis Analyze() => (_stream is null ? Analyzer.Analyze(Kept, options()) : Stream().Analyze()).With(_holes);

    private RunningAnalyzer Stream()
    {
        _stream ??= new RunningAnalyzer(options());
        _stream.Options = options();
        _stream.Add(Kept);
        _kept = new List<double>(4096);
        return _stream;
    }
}
