namespace Instrument.Core.Readings;

/// <summary>Why readings stop being comparable with those before.</summary>
public enum RunCause
{
    /// <summary>Someone asked for it.</summary>
    Reset,

    /// <summary>A null was set or removed.</summary>
    Null,

    /// <summary>The device, profile, settings, scale, unit, formula or analysis keys changed.</summary>
    Setup,

    /// <summary>Another instrument answers.</summary>
    Instrument,

    /// <summary>Readings come at another rate.</summary>
    Rate,

    /// <summary>The device under test changed.</summary>
    Item,
}

/// <summary>The readings that follow belong to a new run.</summary>
public sealed record RunBegan(RunCause Cause) : ReadingEvent
{
    // A measured interval is less exact than this, and a time base is not visibly wrong within it.
    private const double RateTolerance = 0.03;

    /// <summary>The cause, as the part of a sentence after "because".</summary>
    public string Reason => Cause switch
    {
        RunCause.Reset => "a reset was asked for",
        RunCause.Null => "a null changed",
        RunCause.Instrument => "another instrument answers",
        RunCause.Rate => "the readings come at another rate",
        RunCause.Item => "the device under test changed",
        _ => "its device, profile, settings, unit, scaling or analysis keys changed",
    };

    /// <summary>Whether two sample intervals are too far apart for one run. One that is unknown fits any.</summary>
    public static bool RatesDiffer(double? one, double? other) => one / other is { } ratio && Math.Abs(Math.Log(ratio)) > RateTolerance;
}
