using Instrument.Core;
using Instrument.Statistics;

namespace Instrument.Metrology.Formulas;

/// <summary>A user's formula, ready to work out. It can run nothing but arithmetic and a fixed list of functions.</summary>
public sealed class Formula : MeasurementModel
{
    private readonly FormulaParser _parsed;
    private readonly Func<string, InputException> _error;

    /// <param name="text">As the user wrote it.</param>
    /// <param name="error">Puts the formula's place before a problem.</param>
    public Formula(string text, Func<string, InputException> error)
    {
        Text = string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        _parsed = new FormulaParser(text, error);
        _error = error;
    }

    public string Text { get; }

    /// <summary>The names that it uses, in the order in which it takes their values.</summary>
    public IReadOnlyList<string> Names => _parsed.Names;

    public void RequireNames(IReadOnlyCollection<string> known)
    {
        if (_parsed.Names.Find(name => !known.Contains(name)) is { } unknown)
        {
            throw _error($"unknown name '{unknown}'. {Spelling.Hint(unknown, known)}");
        }

        if (_parsed.SpellingsOfPi.Find(known.Contains) is { } both)
        {
            throw _error(
                $"'{both}' is the number π here, and also one of your names. "
                + $"Write [{both}] for yours, or another spelling of pi for the number.");
        }
    }

    public override void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results) => _parsed.Root.Evaluate(inputs, results);

    public override double Sensitivity(IReadOnlyList<double> inputs, int input, double u) => _parsed.Root.At(inputs, input).Slope ?? 0;

    /// <summary>Why the formula has no value for these inputs, as part of a sentence; null if it has one.</summary>
    public string? Failure(IReadOnlyList<double> inputs) => _parsed.Root.Failure(inputs);
}
