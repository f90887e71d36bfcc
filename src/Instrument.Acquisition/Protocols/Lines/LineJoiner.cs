using System.Buffers;
using Instrument.Acquisition.Protocols.Text;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>Joins the lines of a device that prints each labelled value on a line of its own, always in the same order.</summary>
internal sealed class LineJoiner
{
    private readonly LineParser _parser;
    private readonly byte _separator;
    private readonly int[] _labels;
    private readonly ArrayBufferWriter<byte>[] _parts;
    private readonly int[] _alphabetical;
    private readonly ArrayBufferWriter<byte> _joined = new();

    // The part that is due; -1 while waiting for a new round after a broken one.
    private int _next = -1;

    private LineJoiner(LineFormat format, HeldLine[] round)
    {
        _parser = new LineParser(format);
        _separator = (byte)format.Separators[0];
        _labels = [.. round.Select(line => line.Reading!.Layout.Labels)];
        _parts = [.. round.Select(_ => new ArrayBufferWriter<byte>())];

        // Which line a connection meets first is chance, and the channels must be the same on each.
        _alphabetical = [.. Enumerable.Range(0, round.Length).OrderBy(part => LineParser.Decode(round[part].Text), StringComparer.Ordinal)];
    }

    /// <summary>A joiner, if the last of these lines are two like rounds of several labelled ones.</summary>
    public static LineJoiner? For(LineFormat format, IReadOnlyList<HeldLine> lines)
    {
        HeldLine[] labelled = [.. lines.Where(line => line.Reading is { Layout.Labels: not 0 })];
        int[] labels = [.. labelled.Select(line => line.Reading!.Layout.Labels)];
        int length = labels.Length < 2 ? 0 : labels.Length - 1 - Array.LastIndexOf(labels, labels[^1], labels.Length - 2);
        if (length < 2 || 2 * length > labels.Length || labels[^length..].Distinct().Count() < length
            || !labels.AsSpan(^length..).SequenceEqual(labels.AsSpan(^(2 * length)..^length)))
        {
            return null;
        }

        // A round begins after the longest pause. Without any, it is taken to begin as the stream did.
        int earliest = Array.FindIndex(labels, labels[^length..].Contains);
        int first = Enumerable.Range(labels.Length - length, length)
            .MaxBy(index => (Math.Round(labelled[index].Time - labelled[index - 1].Time, 3), labels[index] == labels[earliest]));
        return new LineJoiner(format, labelled[(first - length)..first]);
    }

    /// <summary>False while the round goes on. A broken round gives one line, which is not of the joined form.</summary>
    public bool TryJoin(ReadOnlySpan<byte> line, out ReadOnlySpan<byte> joined)
    {
        int part = _parser.Parse(line) == LineKind.Reading ? Array.IndexOf(_labels, _parser.Layout.Labels) : -1;
        bool breaksRound = _next >= 0 && part != _next;
        _next = part == 0 || (part > 0 && part == _next) ? part + 1 : -1;
        joined = part < 0 ? line : "\u0001(a round of lines with one missing)"u8;
        if (_next > 0)
        {
            _parts[part].ResetWrittenCount();
            _parts[part].Write(line.TrimEnd(_separator));
        }

        if (_next < _labels.Length)
        {
            return breaksRound;
        }

        _next = 0;
        _joined.ResetWrittenCount();
        foreach (int index in _alphabetical)
        {
            _joined.Write(_parts[index].WrittenSpan);
            _joined.Write([_separator]);
        }

        joined = _joined.WrittenSpan[..^1];
        return true;
    }
}
