namespace Instrument.Metrology.Results;

/// <summary>The codes of the flags that programs act on. docs/results.md lists them all.</summary>
public static class FlagCodes
{
    public const string Stale = "stale";
    public const string Gaps = "gaps";
    public const string Overload = "overload";
    public const string OutOfRange = "out-of-range";
    public const string IrregularSampling = "irregular-sampling";
    public const string Drift = "drift";
    public const string Step = "step";
    public const string Settling = "settling";
    public const string Flicker = "flicker";
    public const string Formula = "formula";
    public const string Nulled = "nulled";
    public const string NewRun = "new-run";
    public const string Fault = "fault";
    public const string BudgetIncomplete = "budget-incomplete";
}
