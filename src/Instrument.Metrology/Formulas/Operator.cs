namespace Instrument.Metrology.Formulas;

/// <summary>An operator or function of one or two numbers, with its partial derivatives. These are all that a formula can call.</summary>
internal sealed record Operator(
    string Name, int Arguments, Func<double, double, double> Value, Func<double, double, (double First, double Second)> Slopes)
{
    public static readonly Operator Add = new("+", 2, (a, b) => a + b, (_, _) => (1, 1));
    public static readonly Operator Subtract = new("-", 2, (a, b) => a - b, (_, _) => (1, -1));
    public static readonly Operator Multiply = new("*", 2, (a, b) => a * b, (a, b) => (b, a));
    public static readonly Operator Divide = new("/", 2, (a, b) => a / b, (a, b) => (1 / b, -a / b / b));
    public static readonly Operator Negate = Of("-", x => -x, _ => -1);

    public static readonly Operator Power = new(
        "^", 2, (a, b) =>
            b == 2 ? a * a : Math.Pow(a, b), (a, b) => (b == 0 ? 0 : b * Math.Pow(a, b - 1), a == 0 ? 0 : Math.Pow(a, b) * Math.Log(a)));

    public static readonly IReadOnlyDictionary<string, Operator> Functions = new Operator[]
    {
        Of("abs", Math.Abs, x => x > 0 ? 1 : x < 0 ? -1 : 0),
        Of("sqrt", Math.Sqrt, x => 0.5 / Math.Sqrt(x)),
        Of("exp", Math.Exp, Math.Exp),
        Of("ln", Math.Log, x => 1 / x),
        Of("log", Math.Log, x => 1 / x),
        Of("log10", Math.Log10, x => 1 / (x * Math.Log(10))),
        Of("sin", Math.Sin, Math.Cos),
        Of("cos", Math.Cos, x => -Math.Sin(x)),
        Of("tan", Math.Tan, x => 1 / Math.Pow(Math.Cos(x), 2)),
        Of("asin", Math.Asin, x => 1 / Math.Sqrt(1 - (x * x))),
        Of("acos", Math.Acos, x => -1 / Math.Sqrt(1 - (x * x))),
        Of("atan", Math.Atan, x => 1 / (1 + (x * x))),
        Of("sinh", Math.Sinh, Math.Cosh),
        Of("cosh", Math.Cosh, Math.Sinh),
        Of("tanh", Math.Tanh, x => 1 / Math.Pow(Math.Cosh(x), 2)),
        Power with { Name = "pow" },
        new("atan2", 2, Math.Atan2, (y, x) => (x / ((x * x) + (y * y)), -y / ((x * x) + (y * y)))),
        new("hypot", 2, double.Hypot, (a, b) => (a / double.Hypot(a, b), b / double.Hypot(a, b))),
        new("min", 2, Math.Min, (a, b) => a <= b ? (1, 0) : (0, 1)),
        new("max", 2, Math.Max, (a, b) => a >= b ? (1, 0) : (0, 1)),
    }.ToDictionary(function => function.Name, StringComparer.OrdinalIgnoreCase);

    private static Operator Of(string name, Func<double, double> value, Func<double, double> slope) =>
        new(name, 1, (x, _) => value(x), (x, _) => (slope(x), 0));
}
