using System.Text;
using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>Finds a sample interval or rate that the preamble states.</summary>
internal static class StatedInterval
{
    private static readonly string[] IntervalKeys =
    [
        "delta x", "delta t", "sample interval", "sampling interval", "data interval", "scan interval", "log interval", "logging interval",
        "sample period", "sampling period", "time step", "time increment", "xincrement", "xincr", "tinc", "abtastintervall",
    ];

    private static readonly string[] RateKeys =
        ["sample rate", "samplerate", "sampling rate", "scan rate", "sampling frequency", "sample frequency", "abtastrate"];

    // These words have other meanings inside a sentence, and count only at the start of a line.
    private static readonly string[] LeadingIntervalKeys = ["interval", "intervall", "increment", "dt", "tau0"];
    private static readonly string[] LeadingRateKeys = ["rate", "fs"];

    public static double? Find(Sample sample, DataBlock block, Header header)
    {
        int column = Array.FindIndex(header.Names, name => name.Equals("Increment", StringComparison.OrdinalIgnoreCase));
        if (column >= 0 && column < header.UnitCells.Length
            && WrittenValue.Parse(header.UnitCells[column]) is { Kind: CellKind.Number, Value: > 0 } below)
        {
            return below.Value;
        }

        // The statement nearest to the table is the one most likely to describe it.
        for (int i = block.Start - 1; i >= 0; i--)
        {
            if (InText(sample.Lines[i].Text) is { } interval)
            {
                return interval;
            }
        }

        return null;
    }

    public static double? InText(string line)
    {
        string text = line.Replace('_', ' ').TrimStart('#', '%', '!', '/', '"', ' ');
        return After(text, IntervalKeys, leading: false, isRate: false) ?? After(text, RateKeys, leading: false, isRate: true)
            ?? After(text, LeadingIntervalKeys, leading: true, isRate: false) ?? After(text, LeadingRateKeys, leading: true, isRate: true);
    }

    private static double? After(string text, string[] keys, bool leading, bool isRate)
    {
        foreach (string key in keys)
        {
            int at = text.IndexOf(key, StringComparison.OrdinalIgnoreCase);
            if ((leading ? at == 0 : at >= 0) && Read(text[(at + key.Length)..], isRate) is > 0 and < 1e9 and var seconds)
            {
                return seconds;
            }
        }

        return null;
    }

    private static double Read(string text, bool isRate)
    {
        string? unit = null;
        text = text.TrimStart();
        if (text is ['(' or '[', ..] && text.AsSpan().IndexOfAny(')', ']') is > 0 and var close)
        {
            (unit, text) = (text[1..close].Trim(), text[(close + 1)..]);
        }

        // After a comma that separates, the next comma does too.
        bool commaSeparates = text.TrimStart(' ', ':', '"').StartsWith(',');
        text = text.TrimStart(' ', '\t', ':', '=', ',', ';', '"');
        text = text.StartsWith("of ", StringComparison.Ordinal) ? text[3..] : text;
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        if (StampParser.TryParse(text.TrimEnd(',', ';', '"'), out WrittenTime stamp))
        {
            return stamp.Date.Exists || isRate || bytes.AsSpan().Count((byte)':') < 2 ? double.NaN : stamp.Seconds;
        }

        int used = PlainNumber.Read(bytes, (byte)'.', out double value);
        if (!commaSeparates && PlainNumber.Read(bytes, (byte)',', out double withComma) is var longer && longer > used)
        {
            // 1,000 Hz may be one or a thousand.
            bool doubtful = isRate && Cell.TryPlain(bytes.AsSpan(0, longer), out Cell cell) && cell.Doubtful;
            (used, value) = (longer, doubtful ? double.NaN : withComma);
        }

        string[] words = text[used..].Split([' ', '\t', ',', ';', '"', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        unit ??= words is [{ } word, ..] && (char.IsLetter(word[0]) || word[0] == '%') ? word.TrimEnd('.') : null;
        return used == 0 ? double.NaN : isRate ? SecondsAtRate(value, unit, words) : value * (unit is null ? 1 : UnitTable.Seconds(unit) ?? double.NaN);
    }

    private static double SecondsAtRate(double rate, string? unit, string[] words)
    {
        int per = Array.IndexOf(words, "per");
        if (per is 0 or 1 && per + 1 < words.Length)
        {
            return (UnitTable.Seconds(words[per + 1].TrimEnd('.')) ?? double.NaN) / rate;
        }

        // Some loggers call their interval a rate: "Sample rate: 2 s".
        return unit is null || unit.ToUpperInvariant() is "SPS" or "SAMPLES/S" or "SAMPLES/SEC" ? 1 / rate
            : UnitTable.Split(unit) is { Base: "Hz" or "Sa/s" or "S/s" } scaled ? 1 / UnitTable.Scale(rate, scaled.Exponent)
            : rate * (UnitTable.Seconds(unit) ?? double.NaN);
    }
}
