using Instrument.Core;
using Instrument.Statistics;
using NCalc;
using NCalc.Factories;

namespace Instrument.Service.Formulas;

/// <summary>A user's formula, ready to work out. NCalc only parses it, so nothing can run but the <see cref="Operator"/>s.</summary>
internal sealed class Formula : MeasurementModel
{
    private readonly List<string> _names = [];
    private readonly List<string> _spellingsOfPi = [];
    private readonly FormulaText _source;
    private readonly Func<string, InputException> _error;
    private readonly Node _root;

    /// <param name="text">As the user wrote it.</param>
    /// <param name="error">Puts the formula's place before a problem.</param>
    public Formula(string text, Func<string, InputException> error)
    {
        Text = string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        (_source, _error) = (new FormulaText(text, error), error);
        _root = Build(LogicalExpressionFactory.Create(_source.Rewritten));
    }

    public string Text { get; }

    /// <summary>The names that it uses, in the order in which it takes their values.</summary>
    public IReadOnlyList<string> Names => _names;

    public void RequireNames(IReadOnlyCollection<string> known)
    {
        if (_names.Find(name => !known.Contains(name)) is { } unknown)
        {
            throw _error($"unknown name '{unknown}'. {Spelling.Hint(unknown, known)}");
        }

        if (_spellingsOfPi.Find(known.Contains) is { } both)
        {
            throw _error($"'{both}' is the number π here, and also one of your names. Write [{both}] for yours, or another spelling of pi for the number.");
        }
    }

    public override void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results) => _root.Evaluate(inputs, results);

    public override double Sensitivity(IReadOnlyList<double> inputs, int input, double u) => _root.At(inputs, input).Slope ?? 0;

    /// <summary>Why the formula has no value for these inputs, as part of a sentence; null if it has one.</summary>
    public string? Failure(IReadOnlyList<double> inputs) => _root.Failure(inputs);

    private Node Build(LogicalExpression parsed) => parsed switch
    {
        Identifier placeholder => Operand(_source.Operand(placeholder.Name)),
        Function call => Call(_source.Operand(call.Identifier.Name), [.. call.Parameters.Select(Build)]),
        UnaryExpression { Type: UnaryExpressionType.Negate } negated => new Node.Operation(Operator.Negate, Build(negated.Expression)),
        BinaryExpression binary => new Node.Operation(
            binary.Type switch
            {
                BinaryExpressionType.Plus => Operator.Add,
                BinaryExpressionType.Minus => Operator.Subtract,
                BinaryExpressionType.Times => Operator.Multiply,
                BinaryExpressionType.Div => Operator.Divide,
                BinaryExpressionType.Exponentiation => Operator.Power,
                _ => throw _error("a formula can hold only arithmetic."),
            },
            Build(binary.LeftExpression),
            Build(binary.RightExpression)),
        _ => throw _error("a formula can hold only arithmetic."),
    };

    private Node Operand(string text)
    {
        if (text is "pi" or "Pi" or "PI" or "π")
        {
            _spellingsOfPi.Add(text);
            return new Node.Literal(Math.PI);
        }

        if (text is [(>= '0' and <= '9') or '.', ..])
        {
            return new Node.Literal(Number.TryParse(text, out double value) ? value : throw _error($"the number {text} is too large."));
        }

        string name = text is ['[', .. string inner, ']'] ? inner : text;
        if (!_names.Contains(name))
        {
            _names.Add(name);
        }

        return new Node.Variable(_names.IndexOf(name), name);
    }

    private Node.Operation Call(string name, Node[] arguments) => !Operator.Functions.TryGetValue(name, out Operator? function)
        ? throw _error($"unknown function '{name}'. {Spelling.Hint(name, Operator.Functions.Keys)}")
        : arguments.Length != function.Arguments
        ? throw _error($"{function.Name} takes {(function.Arguments == 1 ? "one argument" : "two arguments")}, not {arguments.Length}.")
        : new Node.Operation(function, arguments[0], arguments.ElementAtOrDefault(1));
}
