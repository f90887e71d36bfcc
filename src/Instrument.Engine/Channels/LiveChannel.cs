using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Instrument.Core.Readings;
using Instrument.Engine.Learning;
using Instrument.Engine.Timing;
using Instrument.Engine.Views;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;

namespace Instrument.Engine.Channels;

/// <summary>
/// A channel of a running stand: it takes readings, subtracts the null, and feeds its views and listeners. The loop owns it.
/// </summary>
internal sealed class LiveChannel : IReadingSink, IDisposable
{
    private readonly StandTime _time;
    private readonly Subject<ReadingEvent> _readings = new();
    private readonly Subject<ReadingBlock> _raw = new();
    private readonly Subject<Resumption> _resumed = new();
    private double _lastValidAt;

    public LiveChannel(ChannelDefinition definition, string device, StandTime time)
    {
        (Definition, Device, _time, _lastValidAt) = (definition, device, time, time.Now);
        OpenViews(null);
    }

    public string Name => Definition.Name;

    public string Device { get; }

    public ChannelDefinition Definition { get; private set; }

    /// <summary>Null until the source has said what it gives.</summary>
    public Series? Series { get; private set; }

    public string? Unit => Series is null ? Definition.Unit : Series.Unit;

    public NullOffset? Zero { get; private set; }

    public SourceStatus Source { get; set; } = SourceStatus.Connecting;

    public ErrorModel Errors { get; set; } = new();

    /// <summary>The channels that a derived one is worked out from.</summary>
    public IReadOnlyList<LiveChannel> Inputs { get; set; } = [];

    /// <summary>Every device that its readings depend on.</summary>
    public IEnumerable<string> Devices => Inputs.SelectMany(input => input.Devices).Append(Device);

    /// <summary>What is wrong with a derived channel's formula.</summary>
    public Flag? FormulaFault { get; set; }

    /// <summary>Why its run cannot take readings.</summary>
    public Flag? RunFault { get; private set; }

    /// <summary>False where nobody looks at the window or the run.</summary>
    public bool FeedsViews { get; init; } = true;

    /// <summary>Replaced whenever a run begins, so that an analysis of the old one is known for what it is.</summary>
    public ChannelViews Views { get; private set; }

    /// <summary>The latest analyses of <see cref="Views"/>.</summary>
    public ChannelAnalyses Analyses { get; private set; }

    /// <summary>When the run began, in monotonic seconds, until a reading from after that has come.</summary>
    public double? NotBefore { get; private set; }

    /// <summary>Null unless it learns its noise.</summary>
    public ChannelNoise? Noise { get; private set; }

    /// <summary>Its latest reading before any null; NaN if that was invalid, or is stale.</summary>
    public double Latest { get => Staleness() is null ? field : double.NaN; private set; } = double.NaN;

    public ExcursionWatch? Excursions { get; private set; }

    /// <summary>Goes up whenever the null, the instrument, the item or the setup changes.</summary>
    public long Changes { get; private set; }

    public long Received { get; private set; }

    public long Invalid { get; private set; }

    public long Lost { get; private set; }

    /// <summary>Less the null. A block's memory is lent for the call.</summary>
    public IObservable<ReadingEvent> Readings => _readings;

    /// <summary>Before the null is subtracted, likewise.</summary>
    public IObservable<ReadingBlock> RawReadings => _raw;

    public IObservable<Resumption> Resumed => _resumed;

    public bool HasListeners => _readings.HasObservers;

    /// <summary>What came last in place of a valid reading, and when.</summary>
    private (double Value, double At)? LastInvalid { get; set; }

    /// <summary>Takes a definition that is compatible with the one before.</summary>
    public void Redefine(ChannelDefinition definition)
    {
        Definition = definition;
        if (definition.Limits.Readings != Excursions?.Limits)
        {
            WatchExcursions();
        }
    }

    /// <summary>Names what is measured, and perhaps takes over an earlier run of the same.</summary>
    public void Connect(Series series, NullOffset? zero, RunView? earlier)
    {
        (Series, Zero) = (series, zero);
        ForgetNoise();
        OpenViews(earlier);
    }

    /// <summary>Empties both views.</summary>
    /// <param name="cause">For the listeners.</param>
    /// <param name="zero">The null from here on.</param>
    /// <param name="notBefore">Readings that were taken before this time, and are still on their way, belong to the old run.</param>
    public void BeginRun(RunCause cause, NullOffset? zero, double? notBefore)
    {
        (Zero, NotBefore) = (zero, notBefore ?? NotBefore);
        Changes += cause is RunCause.Reset or RunCause.Rate ? 0 : 1;
        Noise?.Cut();
        if (cause is RunCause.Instrument or RunCause.Rate or RunCause.Setup)
        {
            ForgetNoise();
        }

        OpenViews(null);
        _readings.OnNext(new RunBegan(cause));
    }

    public void Add(ReadingBlock block)
    {
        Count(block.Values.Span);
        Latest = block.Values.Span[^1];
        Noise?.Add(block);
        _raw.OnNext(block);
        double[] room = Zero is null ? [] : ArrayPool<double>.Shared.Rent(block.Count);
        ReadingBlock net = block;
        if (Zero is { } zero)
        {
            NullOffset.Subtract(block.Values.Span, zero.Value, room);
            net = block with { Values = room.AsMemory(0, block.Count) };
        }

        if (FeedsViews)
        {
            AddToViews(net, block);
        }

        _readings.OnNext(net);
        ArrayPool<double>.Shared.Return(room);
    }

    public void Add(Gap gap)
    {
        Lost += gap.Slots;
        _readings.OnNext(gap);
    }

    public Flag? Staleness()
    {
        double waited = _time.Now - _lastValidAt;
        double patience = Math.Max(Math.Max(3, Source.Timeout), 5 * (Source.Interval ?? 2));
        bool isStale = Definition.Limits.StaleAfter is { } limit ? waited > limit : Source.HasFailed || waited > patience;
        double? instead = !Source.HasFailed && _time.Now - LastInvalid?.At <= patience ? LastInvalid?.Value : null;
        if (isStale && Received == 0)
        {
            return new(FlagCodes.Stale, "No reading has arrived yet; check the instrument and its cable.");
        }

        return isStale ? SourceFlags.Stale(waited, instead) : null;
    }

    /// <summary>The channel leaves the stand.</summary>
    public void Dispose()
    {
        _readings.OnNext(new RunBegan(RunCause.Setup));
        Complete();
    }

    /// <summary>No more readings will come.</summary>
    public void Complete()
    {
        _readings.OnCompleted();
        _raw.OnCompleted();
        _resumed.OnCompleted();
    }

    [MemberNotNull(nameof(Views), nameof(Analyses))]
    private void OpenViews(RunView? earlier)
    {
        (AnalysisSettings settings, string? unit, ChannelNoise? noise) = (Definition.Analysis, Unit, Noise);
        Views = new ChannelViews(Definition.Window, Zero?.Value
            ?? 0, interval => settings.For(interval, unit) with { Noise = noise?.Learned }, earlier);
        (Analyses, RunFault) = (new ChannelAnalyses(Views), null);
        WatchExcursions();
    }

    private void ForgetNoise() => Noise = Definition.Analysis.LearnsNoise ? new(Definition.Analysis, Unit) : null;

    private void WatchExcursions() => Excursions = Definition.Limits.Readings is { } limits ? new ExcursionWatch(limits) : null;

    private void Count(ReadOnlySpan<double> readings)
    {
        int valid = 0;
        foreach (double reading in readings)
        {
            valid += double.IsFinite(reading) ? 1 : 0;
        }

        Received += readings.Length;
        Invalid += readings.Length - valid;
        _lastValidAt = valid > 0 ? _time.Now : _lastValidAt;
        LastInvalid = double.IsFinite(readings[^1]) ? null : (readings[^1], _time.Now);
    }

    private void AddToViews(ReadingBlock net, ReadingBlock raw)
    {
        int early = NotBefore is { } from ? net.CountBefore(_time.ToUtc(from)) : 0;
        if (early == net.Count)
        {
            return;
        }

        NotBefore = null;
        Excursions?.Add(net.Start.After(early), net.Values.Span[early..]);
        try
        {
            if (Views.Add(net.Skip(early), raw.Skip(early), Source.NominalInterval is not null) is { } resumption)
            {
                _resumed.OnNext(resumption);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            RunFault = ViewAnalysis.FaultOf(error);
        }
    }
}
