using System.Text.RegularExpressions;

namespace Instrument.Server.Http;

/// <summary>Code that the commands share advises with their options, which a page or a program does not have.</summary>
internal static partial class ClientWording
{
    private static readonly (string Command, string Client)[] Rewordings =
    [
        ("Widen --from and --to.", "Choose a wider period."),
        (" with --from and --to.", "."),
        ("Give --from or --to with that time.", "Choose a period on one side of that time."),
        ("Name it (--unit, or the key 'unit')", "Give the channel a unit"),
    ];

    /// <summary>What has no wording of its own loses the clause that gives the advice.</summary>
    public static string Of(string message) =>
        WithoutAdvice(Rewordings.Aggregate(message, (text, pair) => text.Replace(pair.Command, pair.Client, StringComparison.Ordinal)));

    /// <summary>For the page of a log file, whose reading options are labelled like those of the commands.</summary>
    public static string OfFile(string message) => WithoutAdvice(ReadingOption().Replace(message, option =>
    {
        string verb = option.Groups["verb"].Value switch { "Add " => "Set ", "add " => "set ", _ => "" };
        string value = option.Groups["value"].Success ? $": {option.Groups["value"].Value}" : "";
        return $"{verb}“{option.Groups["name"].Value.Replace('-', ' ')}{value}”";
    }));

    private static string WithoutAdvice(string message)
    {
        if (!Advice().IsMatch(message))
        {
            return message;
        }

        // The first clause says what is wrong, so it stays.
        string[] clauses = ClauseEnd().Split(OptionAsPlace().Replace(message, ""));
        string kept = string.Join(' ', clauses.Where((clause, index) => index == 0 || !Advice().IsMatch(clause)));
        return SemicolonAtEnd().Replace(kept, ".");
    }

    [GeneratedRegex(@"(?<![^ (])--[a-z]|'instrument [a-z]")]
    private static partial Regex Advice();

    [GeneratedRegex(@"(?<=^|: )--[a-z-]+: ")]
    private static partial Regex OptionAsPlace();

    [GeneratedRegex("(?<=[.;]) ")]
    private static partial Regex ClauseEnd();

    [GeneratedRegex(@";(?=$| \p{Lu})")]
    private static partial Regex SemicolonAtEnd();

    [GeneratedRegex(@"(?<verb>\b[Aa]dd )?(?<![^ (])--(?<name>separator|decimal|skip|header|footer|meter-codes|label-column|time-column"
        + @"|time-unit|date-order|encoding|sheet|interval|column|from|to)(?![\w-])"
        + @"(?: (?<value>\d[\d.]*\w|\d|comma|point|none|yes|no|dmy|mdy|ymd|(?<=encoding )[\w-]+)\b)?")]
    private static partial Regex ReadingOption();
}
