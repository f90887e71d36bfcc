using Instrument.Core.Text;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

internal sealed record SampleLine(byte[] Bytes, long Number, bool Terminated)
{
    public bool IsComment { get; } = CellSplitter.IsComment(Bytes);

    /// <summary>Neither blank nor a comment.</summary>
    public bool HasContent => !IsComment && !CellSplitter.Trim(Bytes).IsEmpty;

    public string Text => TextDecoding.Decode(CellSplitter.Trim(Bytes));
}

/// <summary>The head of a file, from which its layout is found.</summary>
internal sealed class Sample
{
    private const int EnoughLines = 1000;
    private const int EnoughBytes = 1 << 20;
    private const int FewestLines = 12;
    private const int MostLines = 100_000;
    private const int MostBytes = 16 << 20;

    public Sample(LineReader reader, int skip)
    {
        for (int i = 0; i < skip && !IsWholeFile; i++)
        {
            IsWholeFile = !reader.TryRead(out _);
        }

        int content = 0;
        long bytes = 0;
        while (content < EnoughLines && (bytes < EnoughBytes || content < FewestLines) && Lines.Count < MostLines && bytes < MostBytes)
        {
            if (!reader.TryRead(out ReadOnlySpan<byte> read))
            {
                IsWholeFile = true;
                break;
            }

            SampleLine line = new(read.ToArray(), reader.Number, reader.Terminated);
            if (content == 0 && read.Length < 16 && line.Text.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', .. var declared])
            {
                DeclaredSeparator = declared.Length == 0 ? '\t' : declared[0];
                continue;
            }

            Lines.Add(line);
            content += line.HasContent ? 1 : 0;
            bytes += read.Length + 1;
        }
    }

    public Sample(List<SampleLine> lines) => Lines = lines;

    public List<SampleLine> Lines { get; } = [];

    public bool IsWholeFile { get; }

    /// <summary>From a spreadsheet's <c>sep=</c> line.</summary>
    public char? DeclaredSeparator { get; }
}
