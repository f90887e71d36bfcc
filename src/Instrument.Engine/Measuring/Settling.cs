using Instrument.Core.Readings;
using Instrument.Engine.Views;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Engine.Measuring;

/// <summary>Watches the later half of the readings until it is free of warm-up, steps and drift at several looks running.</summary>
internal sealed class Settling(Func<AnalysisOptions> options)
{
    private const int FirstLook = 128;
    private const int MaxLookLength = 8192;
    private const int LooksRunning = 3;

    private readonly RingBuffer _recent = new(MaxLookLength);
    private long _valid;
    private long _nextLook = FirstLook;
    private int _steadyLooks;

    public bool IsSettled => _steadyLooks >= LooksRunning;

    public double[] Recent() => _recent.Latest(Math.Min(_recent.Written / 2, Math.Max(0, _recent.Written - FirstLook)), out _);

    public void Skip(long holes) => _recent.Skip(holes);

    public void Add(double reading)
    {
        _recent.Write([reading]);
        if (double.IsFinite(reading) && ++_valid >= _nextLook)
        {
            _nextLook = _valid + Math.Clamp(_valid / 5, 10, MaxLookLength / 4);
            _steadyLooks = Look(Recent()) is { Steady: true, Settled: null } ? _steadyLooks + 1 : 0;
        }
    }

    /// <summary>Whether the measurement that followed bears the verdict out: a slow warm-up may show only in the longer record.</summary>
    public bool Confirm(SlotRecord measured)
    {
        Analysis record = measured.Streamed?.Analyze() ?? Look(measured.Kept.ToArray());
        _steadyLooks = new[] { record, Look(Recent()) }.Any(look => look.Steady == false || look.Settled is not null) ? 0 : LooksRunning;
        return IsSettled;
    }

    // Whatever the user chose for the result: a forced trend would hide a warm-up, and so would a spike or a tone left in.
    private Analysis Look(double[] slots) =>
        Analyzer.Analyze(Holes.Prepare(slots, out _).Span, options() with { TrendDegree = null, RemoveOutliers = true, FindTones = true });
}
