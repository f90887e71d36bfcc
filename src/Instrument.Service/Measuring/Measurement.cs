using System.Diagnostics.CodeAnalysis;
using Instrument.Core.Readings;
using Instrument.Service.Alarms;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Feeds;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Measuring;

/// <summary>
/// One channel's readings from the start until a goal is met. It looks at them at fixed counts, so the result
/// does not depend on how they were cut into blocks. One thread uses it.
/// </summary>
internal sealed class Measurement : IChannelSink
{
    // How long a device may stay in a failed state, or give only invalid readings, before waiting for it is given up.
    private const double Patience = 5;
    private const string OnlyInvalid = "The device gives only overloads or invalid readings. Check its range and its input.";

    private readonly Goal _goal;
    private readonly Func<double?, AnalysisOptions> _options;
    private readonly TimeProvider _time;
    private readonly long _started;
    private readonly int _mostKept;
    private readonly Settling? _settling;
    private TargetRule? _target;
    private bool _isWaiting;
    private SlotPosition? _next;
    private DateTimeOffset? _newest;
    private long? _firstReadingAt;
    private long _lastValidAt;
    private long _invalidRunning;
    private long? _failedSince;
    private long _lost;
    private string? _shortfall;

    /// <param name="goal">When to stop.</param>
    /// <param name="options">The analysis options for a sample interval.</param>
    /// <param name="time">The clock.</param>
    /// <param name="mostKept">The number of slots from which the readings are no longer kept.</param>
    /// <param name="started">The timestamp from which the goal's longest time counts.</param>
    public Measurement(Goal goal, Func<double?, AnalysisOptions> options, TimeProvider time, int mostKept, long started)
    {
        (_goal, _options, _time, _started, _lastValidAt) = (goal, options, time, started, time.GetTimestamp());
        (_mostKept, _settling) = (mostKept, goal.Settle ? new Settling(() => Options) : null);
        Begin();
    }

    public SlotRecord Record { get; private set; }

    public AnalysisOptions Options => _goal.UntilU is null ? _options(Interval) : _options(Interval) with { TargetHalfWidth = _goal.UntilU };

    /// <summary>Seconds between readings, as last known.</summary>
    public double? Interval { get; set; }

    public long Received { get; private set; }

    public bool IsDone { get; private set; }

    /// <summary>It ended because the readings did.</summary>
    public bool SourceFailed { get; private set; }

    /// <summary>How far it has come, in a few words.</summary>
    public string Progress => _isWaiting ? $"waiting for the readings to settle, {Received} so far"
        : $"{Record.Valid}{(_goal.Count is { } count ? $" of {count}" : "")} readings"
        + (_goal.Duration is { } duration ? $", {Seconds(_firstReadingAt):0} of {duration:0} s" : "")
        + (LastLook?.Interval is { } interval ? $", U = {Notation.Digits(interval.HalfWidth, 2, Options.Unit)}" : "")
        + (LastLook?.Advice?.TimeToTarget is > 0 and double left ? $", about {Notation.Time(left, Interval is not null)} to go" : "");

    private Analysis? LastLook { get; set; }

    public void Add(SlotPosition stamp, ReadOnlySpan<double> readings)
    {
        if (IsDone)
        {
            return;
        }

        long holes = _next?.SlotsUntil(stamp) ?? 0;
        _settling?.Skip(holes);
        Record.Skip(holes);
        Interval = stamp.Interval ?? Interval;
        int taken = 0;
        while (taken < readings.Length && !IsDone)
        {
            Take(readings[taken++]);
        }

        (_next, _newest, Received) = (stamp.After(taken), stamp.After(taken - 1).Time, Received + taken);
        _lastValidAt = _invalidRunning < taken ? _time.GetTimestamp() : _lastValidAt;
    }

    public void Lose(long readings) => _lost += IsDone ? 0 : readings;

    /// <summary>Ends it if its time is up, or if its source has failed for good. To be called often.</summary>
    public void Check(SourceStatus source)
    {
        _failedSince = source.HasFailed ? _failedSince ?? _time.GetTimestamp() : null;
        (bool isOver, bool isLate) = (Seconds(_firstReadingAt) >= _goal.Duration, Seconds(_started) >= _goal.Max);
        bool hasFailed = source.HasFailed && (isOver || isLate || Seconds(_failedSince) > Patience || (source.NeedsUser && Received == 0));
        if (!IsDone && (hasFailed || (_invalidRunning >= 10 && Seconds(_lastValidAt) > 2 * Patience)))
        {
            SourceFailed = true;
            End(hasFailed ? source.Message : OnlyInvalid);
        }
        else if (isOver)
        {
            Complete(null);
        }
        else if (isLate)
        {
            End($"after {Notation.Time(_goal.Max!.Value, isSeconds: true)}, " + (_isWaiting ? "the readings had not settled"
                : _target is not null ? "U had not stayed at its target" : "the readings were not complete"));
        }
    }

    /// <summary>The user has had enough. Fewer readings than planned are a result like any other; a target not yet reached is not.</summary>
    public void Interrupt() => End(_isWaiting ? "stopped before the readings had settled" : _target is not null ? "stopped before U had stayed at its target" : null);

    public MeasuredResult Result(string name, SourceStatus source, Limits limits, Measurand? measurand = null)
    {
        Analysis analysis = Record.Analyze().With(source.Timing).With(SourceFailed ? SourceFlags.Stale(Seconds(_lastValidAt)) : null)
            .WithBudget(measurand, Options.CoverageProbability, _newest);
        return new MeasuredResult(name, Options.Unit, analysis)
        {
            Time = _newest,
            SampleInterval = Options.SampleInterval,
            Received = Received,
            Lost = _lost,
            Shortfall = _shortfall ?? (Record.Valid == 0 ? OnlyInvalid : null),
            Conformity = Conformity.Judge(analysis, limits),
        };
    }

    private void End(string? shortfall)
    {
        if (!IsDone)
        {
            // Where nothing was measured beyond the settling, its last look is all there is to show.
            Array.ForEach(_isWaiting ? _settling!.Recent() : [], Record.Add);
            (IsDone, _shortfall) = (true, shortfall);
        }
    }

    private double Seconds(long? since) => since is { } start ? _time.GetElapsedTime(start).TotalSeconds : 0;

    private void Take(double reading)
    {
        _invalidRunning = double.IsFinite(reading) ? 0 : _invalidRunning + 1;
        _settling?.Add(reading);
        if (!_isWaiting)
        {
            Measure(reading);
        }
        else if (_settling!.IsSettled && !_goal.HasEnd)
        {
            End(null);
        }
        else
        {
            // Then afresh: the readings that were judged steady were chosen for looking so.
            _isWaiting = !_settling.IsSettled;
        }
    }

    private void Measure(double reading)
    {
        _firstReadingAt ??= _time.GetTimestamp();
        Record.Add(reading);
        if (Record.Valid >= _goal.Count)
        {
            Complete(null);
        }
        else if (Record.Valid >= _target?.NextLook && _target.Judge(LastLook = Record.Analyze()) is { State: not TargetState.Measuring } verdict)
        {
            Complete(verdict.Reason is { } reason ? $"the target cannot be reached: {reason}" : null);
        }
    }

    private void Complete(string? shortfall)
    {
        if (shortfall is null && !IsDone && _settling?.Confirm(Record) == false)
        {
            Begin();
        }
        else
        {
            End(shortfall);
        }
    }

    [MemberNotNull(nameof(Record))]
    private void Begin()
    {
        (Record, _target) = (new SlotRecord(_mostKept, () => Options), _goal.UntilU is { } u ? new TargetRule(u) : null);
        (_isWaiting, _firstReadingAt, LastLook) = (_goal.Settle, null, null);
    }
}
