using System.Diagnostics.CodeAnalysis;
using Instrument.Core.Readings;
using Instrument.Engine.Channels;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Engine.Measuring;

/// <summary>The time and the source's state, in order among a channel's readings.</summary>
/// <param name="Now">The stand's monotonic seconds.</param>
/// <param name="Source">How the source is doing.</param>
internal sealed record SourceTick(double Now, SourceStatus Source) : ReadingEvent;

/// <summary>
/// One channel's readings from the start until a goal is met. It looks at them at fixed counts and knows the time only from its ticks,
/// so the result depends neither on how they were cut into blocks nor on when it gets to them. One thread at a time uses it.
/// </summary>
internal sealed class MeasurementProgress
{
    // How long a device may stay in a failed state, or give only invalid readings, before waiting for it is given up.
    private const double WaitSeconds = 5;
    private const int MaxRestarts = 3;
    private const int ReadingsBeforeTarget = 10;
    private const string OnlyInvalid = "The device gives only overloads or invalid readings. Check its range and its input.";

    private readonly Goal _goal;
    private readonly Limits _limits;
    private readonly Func<double?, AnalysisOptions> _options;
    private readonly double _started;
    private readonly int _maxKept;
    private SlotRecord _record;
    private Settling? _settling;
    private TargetRule? _target;
    private ExcursionWatch? _excursions;
    private Analysis? _lastLook;
    private SlotPosition? _next;
    private SourceStatus _source = SourceStatus.Connecting;
    private (DateTimeOffset? Since, DateTimeOffset? Until) _span;
    private (long InARow, double Last) _invalid;
    private double? _interval;
    private double _now;
    private double _lastValidAt;
    private double? _firstReadingAt;
    private double? _failedSince;
    private long _lost;
    private int _restarts;
    private bool _isSettling;
    private bool _sourceFailed;
    private string? _shortfall;

    /// <param name="goal">When to stop.</param>
    /// <param name="limits">What the result is judged by.</param>
    /// <param name="options">The analysis options for a sample interval.</param>
    /// <param name="maxKept">The number of slots from which the readings are no longer kept.</param>
    /// <param name="started">The time from which the goal's longest time counts.</param>
    public MeasurementProgress(Goal goal, Limits limits, Func<double?, AnalysisOptions> options, int maxKept, double started)
    {
        (_goal, _limits, _options, _maxKept) = (goal, limits, options, maxKept);
        _now = _lastValidAt = _started = started;
        _settling = goal.Settle ? new Settling(() => Options) : null;
        Begin();
    }

    public Limits Limits => _limits;

    public long Received { get; private set; }

    public bool IsDone { get; private set; }

    /// <summary>Why the readings stopped being of one thing, so that there is no result.</summary>
    public RunBegan? AbandonedBy { get; private set; }

    /// <summary>When the first reading of the result was taken.</summary>
    public DateTimeOffset? Since => _span.Since;

    private AnalysisOptions Options => _goal.UntilU is null
        ? _options(_interval)
        : _options(_interval) with { TargetHalfWidth = _goal.UntilU, TargetIsRelative = _goal.UntilUIsRelative };

    /// <summary>How far it has come, in a few words.</summary>
    public string Describe() => _isSettling
        ? $"waiting for the readings to settle, {Received} so far"
        : $"{_record.Valid}{(_goal.Count is { } count ? $" of {count}" : "")} readings"
            + (_goal.Duration is { } duration ? Invariant($", {_now - _firstReadingAt ?? 0:0} of {duration:0} s") : "")
            + (_lastLook?.Interval is { } interval ? $", U = {Notation.Digits(interval.HalfWidth, 2, Options.Unit)}" : "")
            + (_lastLook?.Advice?.TimeToTarget is > 0 and double left ? $", about {Notation.Time(left, _interval is not null)} to go" : "");

    public void Take(ReadingEvent next)
    {
        switch (next)
        {
            case var _ when IsDone:
                break;
            case ReadingBlock block:
                Add(block);
                break;
            case Gap gap:
                _lost += gap.Slots;
                break;
            case SourceTick tick:
                Check(tick);
                break;
            case RunBegan { Cause: RunCause.Rate } when ++_restarts <= MaxRestarts:
                (_settling, _next, _interval) = (_goal.Settle ? new Settling(() => Options) : null, null, null);
                Begin();
                break;

            // A reset empties the views, and changes nothing about the readings.
            case RunBegan { Cause: not RunCause.Reset } began:
                (IsDone, AbandonedBy) = (true, began);
                break;
        }
    }

    /// <summary>
    /// The user has had enough. Fewer readings than planned are a result like any other; a target not yet reached is not.
    /// </summary>
    public void Interrupt() => End(this switch
    {
        { _isSettling: true } => "stopped before the readings had settled",
        { _goal.UntilU: not null } => "stopped before U had stayed at its target",
        _ => null,
    });

    /// <param name="name">The channel's.</param>
    /// <param name="source">Its source's latest word on the sampling.</param>
    /// <param name="budget">The channel's errors and null.</param>
    /// <param name="flags">What else is known of the channel.</param>
    public Measurement Finish(string name, SourceStatus source, BudgetNode budget, params IEnumerable<Flag?> flags)
    {
        _interval = source.NominalInterval is null && _restarts == 0 ? source.Interval ?? _interval : _interval;
        Flag? stale = _sourceFailed ? SourceFlags.Stale(_now - _lastValidAt, _source.HasFailed ? null : _invalid.Last) : null;
        Flag? restarted =
            _restarts > 0 ? new(FlagCodes.NewRun, "The rate of the readings changed, so the measurement began again from there.") : null;
        AnalysisOptions options = Options;
        MeasurementResult result = new MeasurementResult(name, options.Unit, _record.Analyze())
        {
            SampleInterval = options.SampleInterval,
            Since = _span.Since,
            Until = _span.Until,
        }.WithFlags([stale, restarted, .. flags, source.SamplingFlag(), .. SourceFlags.Of(_record.Holes)])
            .WithBudget(budget, options.CoverageProbability, _span.Until)
            .JudgedBy(_limits, View.Measurement, _excursions?.Check(_span.Since) ?? ReadingCheck.Unknown);
        return new(result, options)
        {
            Received = Received,
            Lost = _lost,
            Shortfall = _shortfall ?? (_record.Valid == 0 ? OnlyInvalid : null),
            SourceFailed = _sourceFailed,
            Streamed = _record.Streamed,
            Readings = _record.Streamed is null ? _record.Kept.ToArray() : default,
        };
    }

    private void Add(ReadingBlock block)
    {
        long holes = _next?.SlotsUntil(block.Start) ?? 0;
        _settling?.Skip(holes);
        _record.Skip(holes);
        _interval = block.Start.Interval ?? _interval;
        _span.Until = block.Start.After(block.Count - 1).Time;
        ReadOnlySpan<double> readings = block.Values.Span;
        int taken = 0;
        for (; taken < readings.Length && !IsDone; taken++)
        {
            Add(readings[taken], block, taken);
        }

        (_next, _span.Until, Received) = (block.Start.After(taken), block.Start.After(taken - 1).Time, Received + taken);
    }

    // A reading's time is worked out only where it is needed, since that costs more than all the rest.
    private void Add(double reading, ReadingBlock block, int index)
    {
        _invalid = double.IsFinite(reading) ? default : (_invalid.InARow + 1, reading);
        _lastValidAt = double.IsFinite(reading) ? _now : _lastValidAt;
        _settling?.Add(reading);
        if (!_isSettling)
        {
            Measure(reading, block, index);
        }
        else if (_settling!.IsSettled && !_goal.HasEnd)
        {
            End(null);
        }
        else
        {
            // Then afresh: the readings that were judged steady were chosen for looking so.
            _isSettling = !_settling.IsSettled;
        }
    }

    private void Measure(double reading, ReadingBlock block, int index)
    {
        _firstReadingAt ??= _now;
        _span.Since ??= block.Start.After(index).Time;
        _record.Add(reading);
        _excursions?.Add(block.Start.After(index), [reading]);

        // By then the level is known, for a relative target.
        if (_target is null && _goal.UntilU is { } u && _record.Valid >= ReadingsBeforeTarget)
        {
            _target = new(_goal.UntilUIsRelative ? Math.Max(u * Math.Abs(_record.Analyze().Mean ?? 0), double.Epsilon) : u, Options);
        }

        if (_record.Valid >= _goal.Count)
        {
            Complete(null);
        }
        else if (_record.Valid >= _target?.NextLook
            && _target.Judge(_lastLook = _record.Analyze()) is { State: not TargetState.Measuring } verdict)
        {
            Complete(verdict.Reason is { } reason ? $"the target cannot be reached: {reason}" : null);
        }
    }

    private void Check(SourceTick tick)
    {
        (_now, _source) = (tick.Now, tick.Source);
        _failedSince = _source.HasFailed ? _failedSince ?? _now : null;
        bool isOver = _now - _firstReadingAt >= _goal.Duration;
        bool isLate = _now - _started >= _goal.Max;
        bool hasFailed =
            _source.HasFailed && (isOver || isLate || _now - _failedSince > WaitSeconds || (_source.NeedsUser && Received == 0));
        if (hasFailed || (_invalid.InARow >= 10 && _now - _lastValidAt > 2 * WaitSeconds))
        {
            _sourceFailed = true;
            End(hasFailed ? _source.Message : OnlyInvalid);
        }
        else if (isOver)
        {
            Complete(null);
        }
        else if (isLate)
        {
            End($"after {Notation.Time(_goal.Max!.Value, isSeconds: true)}, {Unmet()}");
        }
    }

    private string Unmet() => this switch
    {
        { _isSettling: true } => "the readings had not settled",
        { _goal.UntilU: not null } => "U had not stayed at its target",
        _ => "the readings were not complete",
    };

    private void Complete(string? shortfall)
    {
        if (shortfall is null && _settling?.Confirm(_record) == false)
        {
            Begin();
            return;
        }

        End(shortfall);
    }

    private void End(string? shortfall)
    {
        if (IsDone)
        {
            return;
        }

        // Where nothing was measured beyond the settling, its last look is all there is to show.
        if (_isSettling)
        {
            Array.ForEach(_settling!.Recent(), _record.Add);
            _span.Since = _span.Until?.AddSeconds(-Math.Max(0, _record.Slots - 1) * (_interval ?? 0));
        }

        (IsDone, _shortfall) = (true, shortfall);
    }

    [MemberNotNull(nameof(_record))]
    private void Begin()
    {
        _record = new SlotRecord(_maxKept, () => Options);
        _target = null;
        _excursions = _limits.Readings is { } limits ? new ExcursionWatch(limits) : null;
        (_isSettling, _firstReadingAt, _lastLook, _span.Since) = (_goal.Settle, null, null, null);
    }
}
