using System.Text;
using System.Text.RegularExpressions;
using Instrument.Core;

namespace Instrument.Service.Formulas;

/// <summary>
/// Rewrites a formula for NCalc, whose language is larger and differs: there ^ is exclusive or, 010 is not ten, and 'in' is no name.
/// Every name and number becomes a placeholder, and whatever is not arithmetic or is too large is refused before the parser sees it.
/// </summary>
internal sealed partial class FormulaText
{
    private const int MostCharacters = 2000;
    private const int MostSymbols = 500;
    private const int MostDepth = 32;

    private readonly Func<string, InputException> _error;
    private readonly StringBuilder _rewritten = new();
    private readonly List<string> _operands = [];
    private readonly Stack<Bracket> _open = new();
    private bool _wantsOperand = true;
    private bool _isNegated;
    private string _last = "";

    public FormulaText(string text, Func<string, InputException> error)
    {
        _error = error;
        Require(text.Length <= MostCharacters, $"the formula is longer than {MostCharacters} characters. Split it up.");
        MatchCollection symbols = Symbol().Matches(text);
        Require(symbols.Count <= MostSymbols, $"the formula has more than {MostSymbols} names, numbers and signs. Split it up.");
        foreach (Match symbol in symbols)
        {
            Take(symbol.Value switch { "**" => "^", "−" => "-", "×" or "·" => "*", var other => other }, symbol.Groups["operand"].Success);
        }

        Require(!_wantsOperand, symbols.Count == 0 ? "the formula is empty." : $"the formula ends after '{_last}'. A name or a number must follow.");
        CloseExponents();
        Require(_open.Count == 0, "a '(' is never closed.");
    }

    private enum Bracket
    {
        Group,
        Call,

        // One of ours, around an exponent with a sign, which NCalc takes only so.
        Exponent,
    }

    public string Rewritten => _rewritten.ToString();

    /// <summary>The name or number that a placeholder stands for.</summary>
    public string Operand(string placeholder) => _operands[int.Parse(placeholder.AsSpan(1), provider: null)];

    [GeneratedRegex(@"(?<operand>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[\p{L}_][\p{L}\p{Nd}_.]*|\[[^\]]+\])|\*\*|\S")]
    private static partial Regex Symbol();

    private void Take(string symbol, bool isOperand)
    {
        Require(isOperand || "+-*/^(),".Contains(symbol, StringComparison.Ordinal), $"'{symbol}' has no place in a formula, which knows + - * / ^, brackets and functions. Put a name with such a character in [ ].");
        if (_wantsOperand)
        {
            TakeOperand(symbol, isOperand);
        }
        else if (symbol == "(" && (char.IsLetter(_last[0]) || _last[0] == '_'))
        {
            Open(Bracket.Call);
        }
        else
        {
            Require(!isOperand && symbol != "(", $"an operator such as * is missing between '{_last}' and '{symbol}'.");
            TakeOperator(symbol);
        }

        _last = symbol;
    }

    private void TakeOperand(string symbol, bool isOperand)
    {
        if (symbol is "+" or "-")
        {
            _isNegated ^= symbol == "-";
            return;
        }

        Require(isOperand || symbol == "(", $"a name or a number is missing before '{symbol}'.");
        if (_isNegated && _rewritten.Length > 2 && _rewritten.ToString(_rewritten.Length - 3, 3) == "** ")
        {
            Open(Bracket.Exponent);
        }

        _rewritten.Append(_isNegated ? "-" : "");
        _isNegated = false;
        if (isOperand)
        {
            _rewritten.Append('x').Append(_operands.Count);
            _operands.Add(symbol);
            _wantsOperand = false;
        }
        else
        {
            Open(Bracket.Group);
        }
    }

    private void TakeOperator(string symbol)
    {
        if (symbol != "^")
        {
            CloseExponents();
        }

        Require(symbol != ")" || _open.TryPop(out _), "a ')' closes nothing.");
        Require(symbol != "," || (_open.TryPeek(out Bracket inside) && inside == Bracket.Call), "a ',' may only stand between a function's arguments. Write decimals with a point.");
        _rewritten.Append(symbol switch { ")" => ")", "," => ", ", "^" => " ** ", _ => $" {symbol} " });
        _wantsOperand = symbol != ")";
    }

    private void Open(Bracket kind)
    {
        Require(_open.Count < MostDepth, $"the formula is nested more than {MostDepth} levels deep. Split it up.");
        _open.Push(kind);
        _rewritten.Append('(');
        _wantsOperand = true;
    }

    private void CloseExponents()
    {
        while (_open.TryPeek(out Bracket inside) && inside == Bracket.Exponent)
        {
            _open.Pop();
            _rewritten.Append(')');
        }
    }

    private void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw _error(problem);
        }
    }
}
