using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Instrument.Core.Json;
using Instrument.Reports.Figures;
using Instrument.Reports.Tables;

namespace Instrument.Reports.Pages;

/// <summary>One HTML file for A4 that needs nothing else. Its policy lets it load nothing, and run only its own two scripts.</summary>
public sealed partial class Page(string title)
{
    /// <summary>For the empty style element that Plotly adds.</summary>
    public static readonly string HashOfNothing = Hash("");

    private static readonly JsonSerializerOptions Json = JsonStyle.Configure(new JsonSerializerOptions());

    private readonly StringBuilder _body = new();
    private bool _hasFigures;

    /// <summary>Printed at the foot of every page.</summary>
    public string? Footer { get; init; }

    /// <summary>Adds markup. Whatever fills a hole of the string is text, and is escaped.</summary>
    public void Write(FormattableString markup) => _body
        .AppendFormat(
            CultureInfo.InvariantCulture,
            markup.Format,
            [.. markup.GetArguments().Select(text => (object?)Escaped(Convert.ToString(text, CultureInfo.InvariantCulture) ?? ""))])
        .Append('\n');

    /// <summary>Adds an element of text in which symbols such as n_eff get their subscripts, and no line breaks within a number.</summary>
    public void Typeset(string tag, string text, string? className = null) =>
        _body.Append('<')
            .Append(tag)
            .Append(className is null ? "" : $" class=\"{Escaped(className)}\"")
            .Append('>')
            .Append(GroupedNumber().Replace(Symbol().Replace(Escaped(text), "$1<sub>$2</sub>"), "<span>$0</span>"))
            .Append("</")
            .Append(tag)
            .Append('>');

    public void Add(Table table)
    {
        Write($"<table class=\"{(table.Head.Count == 0 ? "lines" : "columns")}\"><caption>{table.Title}</caption>");
        if (table.Head.Count > 0)
        {
            Write($"<thead>");
            Row(table.Head, headings: table.Head.Count);
            Write($"</thead>");
        }

        foreach (string[] row in table.Rows)
        {
            Row(row, headings: 1, table.Verbatim);
        }

        Write($"</table>");
    }

    public void Add(Figure figure)
    {
        // In JSON a less-than sign stands only within strings, where its escape means the same and cannot end the element.
        string data = JsonSerializer.Serialize(figure.Compact(), Json).Replace("<", "\\u003c", StringComparison.Ordinal);
        Write($"<figure class=\"{(figure.Wide ? "wide" : "half")}\"><noscript>{figure.Title}: the plot needs JavaScript.</noscript>");
        _body.Append("<script type=\"application/json\">").Append(data).Append("</script></figure>\n");
        _hasFigures = true;
    }

    public string Html()
    {
        string style = Resource("figure.css") + Resource("report.css") + FooterStyle();

        // An inline module can import nothing, so the one that it needs stands in front of it.
        (string plotly, string script) = (Resource("plotly.js"), Resource("figure.js") + ImportLine().Replace(Resource("report.js"), ""));
        string policy = $"default-src 'none'; script-src {Hash(plotly)} {Hash(script)}; style-src {Hash(style)} {HashOfNothing}; "
            + "img-src data:; base-uri 'none'; form-action 'none'";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=760">
            <title>{Escaped(title)}</title>
            <link rel="icon" href="data:,">
            <style>{style}</style>
            </head>
            <body>
            <main>
            {_body}</main>
            {(_hasFigures ? $"<script>{plotly}</script>\n<script type=\"module\">{script}</script>" : "")}
            </body>
            </html>

            """;
    }

    // Every letter as an escape, so that no text can end the string or the element.
    private string FooterStyle() => Footer is null
        ? ""
        : $"@page {{ @bottom-left {{ content: \"{string.Concat(Footer.EnumerateRunes().Select(letter => $"\\{letter.Value:X6}"))}\"; "
            + "font: 8pt system-ui, sans-serif; color: #53616c; } }";

    /// <summary>With the line ends that a browser sees, so that a hash of it holds.</summary>
    private static string Resource(string name)
    {
        using StreamReader text = new(typeof(Page).Assembly.GetManifestResourceStream($"browser/{name}")!);
        return text.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    /// <summary>An inline script or style as a content security policy names it.</summary>
    private static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    // WebUtility would also turn ± and µ into numbers, and the file could no longer be searched for a result.
    private static string Escaped(string text) =>
        new StringBuilder(text)
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("\"", "&quot;")
            .Replace("'", "&#39;")
            .ToString();

    [GeneratedRegex(@"(?<![\w.])([nνuksr])_(eff|[Aabck])(?!\w)")]
    private static partial Regex Symbol();

    [GeneratedRegex(@"(?<![\w.:#-])-?[\d.]+( \d{1,3}(\.\d+)?(?![\d:]))+")]
    private static partial Regex GroupedNumber();

    [GeneratedRegex(@"^-?[\d. ]+ \S{1,8}$")]
    private static partial Regex NumberWithUnit();

    [GeneratedRegex("^import .*\n", RegexOptions.Multiline)]
    private static partial Regex ImportLine();

    private void Row(IReadOnlyList<string> cells, int headings, bool verbatim = false)
    {
        _body.Append("<tr>");
        for (int i = 0; i < cells.Count; i++)
        {
            string tag = i < headings ? "th" : "td";
            if (verbatim)
            {
                _body.Append('<').Append(tag).Append('>').Append(Escaped(cells[i])).Append("</").Append(tag).Append('>');
                continue;
            }

            // A number stays on one line with its unit.
            Typeset(tag, cells[i], i >= headings && NumberWithUnit().IsMatch(cells[i]) ? "whole" : null);
        }

        _body.Append("</tr>\n");
    }
}
