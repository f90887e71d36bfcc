using CsCheck;
using Instrument.Core;
using Instrument.Metrology.Formulas;

namespace Instrument.Metrology.Tests.Formulas;

public class FormulaTests
{
    [Theory]
    [InlineData("x^2", 9)]
    [InlineData("-x^2", -9)]
    [InlineData("(-x)^2", 9)]
    [InlineData("2^x^2", 512)]
    [InlineData("2^-x * 8 + 1", 2)]
    [InlineData("2^-x^2 * 1024", 2)]
    [InlineData("2**-(x - 1)", 0.25)]
    [InlineData("1/2 + x", 3.5)]
    [InlineData("12 / x / 2 - 1 - 1", 0)]
    [InlineData("2 * -x - -+-1", -7)]
    [InlineData("010 + .5e1 + x", 18)]
    [InlineData("Max(x, 2^-1) + Sqrt(hypot(x, 4) - 1)", 5)]
    [InlineData("cos(pi) * [a b/c]", -3)]
    [InlineData("in * 2", 6)]
    [InlineData("dmm.ch1 − 1", 2)]
    public void A_formula_means_what_it_does_on_paper(string text, double expected) => Assert.Equal(expected, Parse(text).ValueAt([3]), 12);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("x +", "ends after '+'")]
    [InlineData("(x", "never closed")]
    [InlineData("x)", "closes nothing")]
    [InlineData("2 x", "missing between '2' and 'x'")]
    [InlineData("1,5 * x", "decimals with a point")]
    [InlineData("sqr(x)", "unknown function 'sqr'. Did you mean 'sqrt'?")]
    [InlineData("if(x, 1, 2)", "unknown function 'if'")]
    [InlineData("sin(x, 1)", "one argument")]
    [InlineData("x > 1 ? 1 : 0", "'>' has no place")]
    [InlineData("'text'", "has no place")]
    [InlineData("1e999", "too large")]
    public void Whatever_is_not_mathematics_is_named(string text, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<InputException>(() => Parse(text)).Message);

    [Fact]
    public void A_formula_may_reach_the_stated_size_and_no_more()
    {
        static string Nested(int depth) => $"{string.Concat(Enumerable.Repeat("abs((", depth / 2))}x{new string(')', depth)}";
        static string Chain(string sign, int count) => string.Join(sign, Enumerable.Repeat("x", count));

        Assert.Equal([1, 250, 1], new[] { Nested(32), Chain("+", 250), Chain("^", 250) }.Select(text => Parse(text).ValueAt([1])));
        Assert.Contains("32 levels", Assert.Throws<InputException>(() => Parse(Nested(34))).Message);
        Assert.Contains("500 names", Assert.Throws<InputException>(() => Parse(Chain("+", 251))).Message);
        Assert.Contains("2000 characters", Assert.Throws<InputException>(() => Parse(Nested(100_000))).Message);
    }

    [Fact]
    public void Any_text_is_a_formula_or_an_input_error() =>
        Gen.OneOfConst(
            "x", "2", "sin(", "max(", "(", ")", ",", "+", "-", "*", "/", "^", " ", ".", "[", "]", "e").Array[1, 9].ForSeeds(3000, parts =>
            Assert.True(Record.Exception(() => Parse(string.Concat(parts))) is null or InputException, string.Concat(parts)));

    [Fact]
    public void Every_function_has_the_slope_that_its_values_show() => Assert.All(Operator.Functions.Values, function =>
    {
        Formula formula = Parse(function.Arguments == 1 ? $"{function.Name}(a * b) / b - a" : $"{function.Name}(a, b)");
        Assert.Equal(
            (formula.ValueAt([0.300_001, 0.7]) - formula.ValueAt([0.299_999, 0.7])) / 2e-6, formula.Sensitivity([0.3, 0.7], 0, 0), 1e-7);
        Assert.Equal(
            (formula.ValueAt([0.3, 0.700_001]) - formula.ValueAt([0.3, 0.699_999])) / 2e-6, formula.Sensitivity([0.3, 0.7], 1, 0), 1e-7);
    });

    [Fact]
    public void A_division_by_zero_is_named_and_no_later_step_hides_it()
    {
        Formula formula = Parse("1 / (a / (b - 2))");

        Assert.Equal(double.NaN, formula.ValueAt([1, 2]));
        Assert.Equal("division by zero in a / (b - 2), since (b - 2) is 0", formula.Failure([1, 2]));
    }

    private static Formula Parse(string text) => new(text, problem => new InputException(problem));
}
