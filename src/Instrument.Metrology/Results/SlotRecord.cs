using System.Runtime.InteropServices;
using Instrument.Core.Readings;
using Instrument.Statistics;

namespace Instrument.Metrology.Results;

/// <summary>
/// The slots of one measurement. They are kept, and analysed exactly as a file's, until there are too many; from there on they stream.
/// </summary>
public sealed class SlotRecord(int maxKept, Func<AnalysisOptions> options)
{
    private List<double> _kept = [];
    private RunningAnalyzer? _stream;

    public long Slots { get; private set; }

    public long Valid { get; private set; }

    public Holes Holes { get; private set; }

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
        (Slots, Valid, Holes) =
            isValid ? (Slots + 1, Valid + 1, Holes) : (Slots + 1, Valid, Holes with { Overloads = Holes.Overloads + 1 });
        _kept.Add(isValid ? reading : double.NaN);
        if (_kept.Count >= (_stream is null ? maxKept : 4096))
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

        (Slots, Holes) = (Slots + holes, Holes with { Missing = Holes.Missing + holes });
        if (_stream is null && Slots < maxKept)
        {
            _kept.AddRange(Enumerable.Repeat(double.NaN, (int)holes));
        }
        else
        {
            Stream().Skip(holes);
        }
    }

    public Analysis Analyze() => _stream is null ? Analyzer.Analyze(Kept, options()) : Stream().Analyze();

    private RunningAnalyzer Stream()
    {
        _stream ??= new RunningAnalyzer(options());
        _stream.Options = options();
        _stream.Add(Kept);
        _kept = new List<double>(4096);
        return _stream;
    }
}
