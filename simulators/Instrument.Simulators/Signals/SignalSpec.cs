using Instrument.Core;

namespace Instrument.Simulators.Signals;

/// <summary>A signal with known truth, written as a sum of terms: <c>mean=10 ar=0.001:0.9 tone=0.002:50</c>.</summary>
public sealed class SignalSpec
{
    private static readonly Dictionary<string, string> Forms = new()
    {
        ["mean"] = "VALUE",
        ["white"] = "SD",
        ["ar"] = "SD:PHI",
        ["ma"] = "SD:LENGTH",
        ["flicker"] = "SD",
        ["walk"] = "SD_OF_A_STEP",
        ["drift"] = "PER_SECOND",
        ["ramp"] = "PER_READING",
        ["tone"] = "AMPLITUDE:HZ",
        ["spikes"] = "SIZE:PROBABILITY",
        ["step"] = "SIZE:SECONDS",
        ["settle"] = "SIZE:SECONDS",
        ["quantum"] = "STEP",
        ["common"] = "WEIGHT",
        ["gain"] = "FACTOR",
        ["square"] = "FACTOR",
        ["lag"] = "SECONDS",
    };

    private readonly string _text;

    private SignalSpec(string text, IReadOnlyList<Term> terms) => (_text, Terms) = (text, terms);

    public static SignalSpec Default { get; } = Parse("mean=1 ar=0.001:0.8", "");

    public IReadOnlyList<Term> Terms { get; }

    public static SignalSpec Parse(string text, string place)
    {
        Term[] terms = [.. text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(word => ParseTerm(word, place))];
        return terms.Length > 0
            ? new SignalSpec(text, terms)
            : throw new InputException($"{place}: the signal is empty. Write it as mean=10,white=0.01.");
    }

    public double? SizeOf(string name) => Terms.LastOrDefault(term => term.Name == name)?.Size;

    public override string ToString() => _text;

    private static Term ParseTerm(string word, string place)
    {
        string[] parts = word.Split('=', ':');
        if (!Forms.TryGetValue(parts[0], out string? form))
        {
            throw new InputException(
                $"{place}: '{parts[0]}' is not a term of a signal, such as mean=10,white=0.01. {Spelling.Hint(parts[0], Forms.Keys)}");
        }

        if (parts.Length != form.Split(':').Length + 1)
        {
            throw new InputException($"{place}: write '{word}' as {parts[0]}={form}.");
        }

        Term term = new(parts[0], Number.Parse(parts[1], place), parts.Length > 2 ? Number.Parse(parts[2], place) : 0);
        string? complaint = term switch
        {
            { Name: "white" or "ar" or "ma" or "flicker" or "walk" or "quantum" or "lag", Size: < 0 } => "the size must not be negative",
            { Name: "ar", Shape: <= -1 or >= 1 } => "PHI must lie between -1 and 1",
            { Name: "ma" } when term.Shape is < 1 or > 1e6 || !double.IsInteger(term.Shape) =>
                "LENGTH must be a whole number from 1 to 1000000",
            { Name: "spikes", Shape: < 0 or > 1 } => "PROBABILITY must lie between 0 and 1",
            { Name: "settle", Shape: <= 0 } => "SECONDS must be above zero",
            _ => null,
        };
        return complaint is null ? term : throw new InputException($"{place}: in '{word}', {complaint}.");
    }

    /// <summary>One term: its size, and for some kinds a second number.</summary>
    public sealed record Term(string Name, double Size, double Shape);
}
