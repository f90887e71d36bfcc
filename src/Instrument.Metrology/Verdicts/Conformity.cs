using Instrument.Core.Json;

namespace Instrument.Metrology.Verdicts;

public enum Verdict
{
    /// <summary>The result cannot show that it keeps its limits, nor that it breaks them.</summary>
    Undecided,
    Pass,
    Fail,
}

/// <summary>Which readings a result covers.</summary>
public enum View
{
    /// <summary>A live channel's latest readings.</summary>
    Window,

    /// <summary>All of a live channel's readings since its run began.</summary>
    Run,

    /// <summary>Those taken for one goal.</summary>
    Measurement,

    /// <summary>Those of a file, or of a period of a recording.</summary>
    Record,
}

/// <summary>A result judged against its limits.</summary>
/// <param name="Verdict">The outcome.</param>
/// <param name="Reason">Why.</param>
/// <param name="Limits">The limits.</param>
/// <param name="View">The readings that were judged.</param>
/// <param name="Unit">The unit of the limits.</param>
public sealed record Conformity(Verdict Verdict, string Reason, Limits Limits, View View, string? Unit)
{
    /// <summary>Such as <c>Limits 9 to 11 V, on the window</c>.</summary>
    public string Scope => $"Limits {Limits.Describe(Unit)}, on the {View.Word()}";

    /// <summary>The reason, with the limits and the view.</summary>
    public string Text => $"{Reason} {Scope}.";
}
