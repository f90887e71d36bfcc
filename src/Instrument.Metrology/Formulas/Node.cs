using System.Buffers;
using System.Globalization;
using static System.FormattableString;

namespace Instrument.Metrology.Formulas;

/// <summary>
/// A part of a parsed formula. It works on many sets of inputs at once, so that walking the tree costs next to nothing a set.
/// </summary>
internal abstract class Node
{
    public abstract void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results);

    /// <summary>The value for one set, and the exact derivative for one input; that is null where the input does not occur.</summary>
    public abstract (double Value, double? Slope) At(IReadOnlyList<double> inputs, int input);

    /// <summary>The first operation that has no value for one set, in words.</summary>
    public virtual string? Failure(IReadOnlyList<double> inputs) => null;

    internal sealed class Literal(double value) : Node
    {
        public override void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results) => results.Fill(value);

        public override (double Value, double? Slope) At(IReadOnlyList<double> inputs, int input) => (value, null);

        public override string ToString() => value.ToString(CultureInfo.InvariantCulture);
    }

    internal sealed class Variable(int index, string name) : Node
    {
        public override void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results) =>
            inputs[index].AsSpan(0, results.Length).CopyTo(results);

        public override (double Value, double? Slope) At(IReadOnlyList<double> inputs, int input) =>
            (inputs[index], input == index ? 1 : null);

        public override string ToString() => name;
    }

    internal sealed class Operation(Operator operation, Node first, Node? second = null) : Node
    {
        private bool IsCall => char.IsLetter(operation.Name[0]);

        public override void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results)
        {
            first.Evaluate(inputs, results);
            double[] others = ArrayPool<double>.Shared.Rent(results.Length);
            second?.Evaluate(inputs, others.AsSpan(0, results.Length));
            Func<double, double, double> value = operation.Value;
            for (int i = 0; i < results.Length; i++)
            {
                // A later step must not hide a failure, as 1 / (1 / 0) would.
                results[i] = double.IsFinite(results[i]) && (second is null || double.IsFinite(others[i]))
                    ? value(results[i], others[i])
                    : double.NaN;
            }

            ArrayPool<double>.Shared.Return(others);
        }

        public override (double Value, double? Slope) At(IReadOnlyList<double> inputs, int input)
        {
            ((double a, double? aSlope), (double b, double? bSlope)) = (first.At(inputs, input), second?.At(inputs, input) ?? default);
            (double byFirst, double bySecond) = operation.Slopes(a, b);
            return (operation.Value(a, b), (aSlope ?? bSlope) is null ? null : ((byFirst * aSlope) ?? 0) + ((bySecond * bSlope) ?? 0));
        }

        public override string? Failure(IReadOnlyList<double> inputs)
        {
            if ((first.Failure(inputs) ?? second?.Failure(inputs)) is { } earlier)
            {
                return earlier;
            }

            (double a, double b) = (first.At(inputs, -1).Value, second?.At(inputs, -1).Value ?? 0);
            return double.IsFinite(operation.Value(a, b)) ? null
                : operation == Operator.Divide && b == 0 ? $"division by zero in {this}, since {Bracketed(second!)} is 0"
                : Invariant($"{this} has no finite value for {a:G6}") + (second is null ? "" : Invariant($" and {b:G6}"));
        }

        public override string ToString() => IsCall ? $"{operation.Name}({first}{(second is null ? "" : $", {second}")})"
            : second is null ? $"-{Bracketed(first)}"
            : $"{Bracketed(first)} {operation.Name} {Bracketed(second)}";

        private static string Bracketed(Node node) => node is Operation { IsCall: false } ? $"({node})" : $"{node}";
    }
}
