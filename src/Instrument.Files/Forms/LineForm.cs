using System.Text;
using Instrument.Core.Text;
using Instrument.Files.Layout;
using Instrument.Files.Lines;

namespace Instrument.Files.Forms;

/// <summary>Lines of a log that are no table as they stand, and how each becomes a row of one.</summary>
/// <param name="Options">What the rewritten lines are read with.</param>
/// <param name="Rewrite">Turns a line's text into a row.</param>
internal sealed record LineForm(ReadOptions Options, Func<string, string> Rewrite)
{
    /// <summary>A line of names, where the file has none of its own.</summary>
    public string? Names { get; init; }

    /// <summary>The rows keep their own separator.</summary>
    public bool IsRepair { get; private init; }

    /// <summary>Finds the form, and rewrites the sample in it. Null for a plain table.</summary>
    public static LineForm? Find(Sample sample, FileSource source)
    {
        LineForm? form = null;
        void Then(LineForm? next)
        {
            next?.Apply(sample);
            form = form is not { Rewrite: var before } || next is null
                ? form ?? next
                : next with { Rewrite = text => next.Rewrite(before(text)) };
        }

        foreach (Func<string, string> repair in Repairs.For(sample, source))
        {
            Then(new(source.Options, repair) { IsRepair = true });
        }

        Then(source.Options.Separator is null && sample.DeclaredSeparator is null
            ? NamedValues.Find(sample, source) ?? StampedLines.Find(sample, source)
            : null);
        return form;
    }

    private void Apply(Sample sample)
    {
        for (int i = 0; i < sample.Lines.Count; i++)
        {
            SampleLine line = sample.Lines[i];
            sample.Lines[i] = new SampleLine(Apply(line.Bytes, line.Terminated), line.Number, line.Terminated);
        }

        if (Names is not null)
        {
            sample.Lines.Insert(0, new SampleLine(Encoding.UTF8.GetBytes(Names), 0, true));
        }
    }

    public byte[] Apply(ReadOnlySpan<byte> line, bool terminated)
    {
        if (CellSplitter.IsComment(line) || CellSplitter.Trim(line).IsEmpty)
        {
            return line.ToArray();
        }

        // A last line that was cut short must still show that it lacks cells.
        string text = TextDecoding.Decode(line);
        string row = Rewrite(text.Trim('\uFEFF', '\0', ' ', '\r'));
        return Encoding.UTF8.GetBytes(terminated ? row : row.TrimEnd('\t'));
    }
}
