namespace Instrument.Statistics;

/// <summary>A warning that goes with a result.</summary>
/// <param name="Code">A fixed word for programs, such as drift.</param>
/// <param name="Text">What it means and what to do.</param>
public sealed record Flag(string Code, string Text);
