using System.Text.RegularExpressions;
using Instrument.Core;

namespace Instrument.Metrology.Formulas;

/// <summary>
/// Parses arithmetic by recursive descent. A power binds tighter than a sign and groups from the right, so -2^2 is -4 and 2^3^2 is 512.
/// </summary>
internal sealed partial class FormulaParser
{
    private const int MaxCharacters = 2000;
    private const int MaxSymbols = 500;
    private const int MaxDepth = 32;

    private readonly Func<string, InputException> _error;
    private readonly List<Symbol> _symbols;
    private int _position;
    private int _depth;

    public FormulaParser(string text, Func<string, InputException> error)
    {
        _error = error;
        Require(text.Length <= MaxCharacters, $"the formula is longer than {MaxCharacters} characters. Split it up.");
        _symbols = [.. SymbolPattern().Matches(text).Select(ToSymbol)];
        Require(_symbols.Count <= MaxSymbols, $"the formula has more than {MaxSymbols} names, numbers and signs. Split it up.");
        Require(_symbols.Count > 0, "the formula is empty.");

        Root = Sum();
        Require(Next != ")", "a ')' closes nothing.");
        RequireNoStraySymbol();
    }

    public Node Root { get; }

    /// <summary>The names that the formula uses, in the order of their first use.</summary>
    public List<string> Names { get; } = [];

    public List<string> SpellingsOfPi { get; } = [];

    private string? Next => _position < _symbols.Count ? _symbols[_position].Text : null;

    [GeneratedRegex(@"(?<operand>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[\p{L}_][\p{L}\p{Nd}_.]*|\[[^\]]+\])|\*\*|\S")]
    private static partial Regex SymbolPattern();

    private Symbol ToSymbol(Match match)
    {
        Symbol symbol =
            new(match.Value switch { "**" => "^", "−" => "-", "×" or "·" => "*", var other => other }, match.Groups["operand"].Success);
        Require(
            symbol.IsOperand || "+-*/^(),".Contains(symbol.Text, StringComparison.Ordinal),
            $"'{symbol.Text}' has no place in a formula, which knows + - * / ^, brackets and functions. "
            + "Put a name with such a character in [ ].");
        return symbol;
    }

    private Node Sum()
    {
        Node sum = Product();
        while (Next is "+" or "-")
        {
            sum = new Node.Operation(_symbols[_position++].Text == "+" ? Operator.Add : Operator.Subtract, sum, Product());
        }

        return sum;
    }

    private Node Product()
    {
        Node product = Signed();
        while (Next is "*" or "/")
        {
            product = new Node.Operation(_symbols[_position++].Text == "*" ? Operator.Multiply : Operator.Divide, product, Signed());
        }

        return product;
    }

    private Node Signed()
    {
        bool isNegated = false;
        while (Next is "+" or "-")
        {
            isNegated ^= _symbols[_position++].Text == "-";
        }

        Node value = Operand();
        value = Skip("^") ? new Node.Operation(Operator.Power, value, Signed()) : value;
        return isNegated ? new Node.Operation(Operator.Negate, value) : value;
    }

    private Node Operand()
    {
        Require(Next is not null, $"the formula ends after '{_symbols[^1].Text}'. A name or a number must follow.");
        if (Skip("("))
        {
            return Bracketed(allowsCommas: false)[0];
        }

        Symbol symbol = _symbols[_position++];
        Require(symbol.IsOperand, $"a name or a number is missing before '{symbol.Text}'.");
        bool isWord = char.IsLetter(symbol.Text[0]) || symbol.Text[0] == '_';
        return isWord && Skip("(") ? Call(symbol.Text, Bracketed(allowsCommas: true)) : Leaf(symbol.Text);
    }

    private List<Node> Bracketed(bool allowsCommas)
    {
        Require(++_depth <= MaxDepth, $"the formula is nested more than {MaxDepth} levels deep. Split it up.");
        List<Node> items = [Sum()];
        while (allowsCommas && Skip(","))
        {
            items.Add(Sum());
        }

        if (!Skip(")"))
        {
            RequireNoStraySymbol();
            throw _error("a '(' is never closed.");
        }

        _depth--;
        return items;
    }

    private Node.Operation Call(string name, List<Node> arguments)
    {
        Operator function = Operator.Functions.GetValueOrDefault(name)
            ?? throw _error($"unknown function '{name}'. {Spelling.Hint(name, Operator.Functions.Keys)}");
        Require(
            arguments.Count == function.Arguments,
            $"{function.Name} takes {(function.Arguments == 1 ? "one argument" : "two arguments")}, not {arguments.Count}.");
        return new Node.Operation(function, arguments[0], arguments.ElementAtOrDefault(1));
    }

    private Node Leaf(string text)
    {
        if (text is "pi" or "Pi" or "PI" or "π")
        {
            SpellingsOfPi.Add(text);
            return new Node.Literal(Math.PI);
        }

        if (text is [(>= '0' and <= '9') or '.', ..])
        {
            return new Node.Literal(Number.TryParse(text, out double value) ? value : throw _error($"the number {text} is too large."));
        }

        string name = text is ['[', .. string inner, ']'] ? inner : text;
        if (!Names.Contains(name))
        {
            Names.Add(name);
        }

        return new Node.Variable(Names.IndexOf(name), name);
    }

    private bool Skip(string text)
    {
        bool isNext = Next == text;
        _position += isNext ? 1 : 0;
        return isNext;
    }

    private void RequireNoStraySymbol()
    {
        Require(Next != ",", "a ',' may only stand between a function's arguments. Write decimals with a point.");
        Require(Next is null, $"an operator such as * is missing between '{_symbols[_position - 1].Text}' and '{Next}'.");
    }

    private void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw _error(problem);
        }
    }

    private readonly record struct Symbol(string Text, bool IsOperand);
}
