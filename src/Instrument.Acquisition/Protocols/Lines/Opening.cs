using System.Text.RegularExpressions;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>
/// The first lines of a stream, among which may be a cut line, boot noise, a banner and a header. The most common layout wins.
/// </summary>
internal sealed partial class Opening
{
    private const int EnoughVotes = 17;
    private const int MinForDoubt = 4;
    private const int MaxLines = 64;
    private const double MaxHold = 0.5;
    private const double MaxDoubt = 2;

    private readonly List<HeldLine> _lines = [];
    private double? _firstTime;
    private bool _holdsFirstLine = true;
    private HeldLine[] _agreeing = [];

    public IReadOnlyList<HeldLine> Lines => _lines;

    /// <summary>The latest line of the most common layout.</summary>
    public HeldLine? Leader => _agreeing.LastOrDefault();

    public bool HasEnoughVotes => _agreeing.Length >= EnoughVotes;

    /// <summary>If the stream ends here, what is held can be taken for readings.</summary>
    public bool CanDecide => _agreeing is [_, _, ..] or [{ Reading.Layout.Labels: 0 }];

    /// <summary>
    /// Every line is pairs of whole numbers around a comma, and the first hardly moves: as likely numbers with a decimal comma.
    /// </summary>
    public bool SuggestsDecimalComma =>
        _agreeing.Length >= MinForDoubt && _agreeing.All(line => CommaPairs().IsMatch(LineParser.Decode(line.Text)))
        && _agreeing.Max(line => line.Reading!.First) - _agreeing.Min(line => line.Reading!.First) <= 1;

    /// <summary>A lone number between two lines of a banner, such as a baud rate, that is nothing like the readings after it.</summary>
    public HeldLine? BannerNumber => _agreeing.Length > MinForDoubt && _lines.IndexOf(_agreeing[0]) is > 0 and int at
        && _lines[at + 1].Kind == LineKind.Garbled && !Evidence(_agreeing[0]).FitsIn ? _agreeing[0] : null;

    // Other labelled lines lie among the most common ones. Only a second round can show that they belong together.
    private bool MayComeInRounds => _lines.SkipWhile(line => line != _agreeing.FirstOrDefault())
        .Any(line => line.Reading is { Layout.Labels: not 0 } reading && reading.Layout.Labels != Leader!.Reading!.Layout.Labels);

    /// <summary>Nothing but overloads has come for so long that the user must be told, although they show no unit.</summary>
    public bool ShowsOnlyOverloads(double now) =>
        _agreeing.Length == 0 && _lines is [.., { Kind: LineKind.Overload }] && now - _firstTime >= MaxDoubt;

    /// <summary>Keeps a line; true if the oldest had to be dropped for it.</summary>
    public bool Hold(HeldLine line)
    {
        _lines.Add(line);
        _firstTime ??= line.Time;
        bool isFull = _lines.Count > MaxLines;
        if (isFull)
        {
            _lines.RemoveAt(0);
            _holdsFirstLine = false;
        }

        HeldLine[] alike = line.Reading is { } reading ? [.. _lines.Where(other => reading.Layout == other.Reading?.Layout)] : [];
        _agreeing = alike.Length >= _agreeing.Length ? alike : _agreeing;
        return isFull;
    }

    /// <summary>One line alone never decides: it may be a banner such as "Version: 2".</summary>
    public bool IsDecided(double now) =>
        HasEnoughVotes || (_agreeing.Length >= 2 && now - _agreeing[0].Time >= MaxHold && (_agreeing.Length > 2 || !MayComeInRounds));

    /// <summary>
    /// A slow stream has not yet sent the lines that could show its first to be whole, and is worth a little more waiting.
    /// </summary>
    public bool AwaitsWitnesses(double now) => _agreeing.Length <= FirstLine.MinWitnesses && now - _agreeing[0].Time < MaxDoubt;

    /// <summary>The first line, if it must not be taken for a reading.</summary>
    public HeldLine? CutLine(bool beganQuietly)
    {
        HeldLine first = _lines[0];
        if (!_holdsFirstLine || first.Kind != LineKind.Reading)
        {
            return null;
        }

        if (first != _agreeing[0])
        {
            return beganQuietly ? null : first;
        }

        FirstLine evidence = Evidence(first);
        return (beganQuietly ? evidence.LooksCut : !evidence.MustBeWhole) ? first : null;
    }

    /// <summary>The last line of bare names before the readings that has one name for each field.</summary>
    public HeldLine? FindHeader(int fields, out DeviceChannel[] channels)
    {
        foreach (HeldLine line in _lines.TakeWhile(line => line != _agreeing[0]).Where(line => line.Kind == LineKind.Garbled).Reverse())
        {
            string text = LineParser.Decode(line.Text).TrimStart('#', '\uFEFF');
            char[] separators = text.AsSpan().ContainsAny(",;\t") || fields == 1 ? [',', ';', '\t'] : [' '];
            Match[] names = [.. text.Split(separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(name => Name().Match(name))];
            if (names.Length == fields && names.All(name => name.Success) && !StatusWord().IsMatch(text.Trim()))
            {
                channels = [.. names.Select(name => new DeviceChannel(name.Groups["name"].Value, name.Groups["unit"].Value))];
                return line;
            }
        }

        channels = ChannelNames.Unnamed(fields);
        return null;
    }

    private FirstLine Evidence(HeldLine first) =>
        new(first, [.. _agreeing.Skip(1).Select(line => line.Reading!).Where(reading => double.IsFinite(reading.First))]);

    [GeneratedRegex(@"^-?\d+,\d+(\s+-?\d+,\d+)*$", RegexOptions.ExplicitCapture)]
    private static partial Regex CommaPairs();

    // What a sketch prints when it has started.
    [GeneratedRegex(@"^(ready|ok|done|hello|start(ed|ing)?|setup|init\w*|boot(ed|ing)?|calibrating)( \w+)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex StatusWord();

    // A word or two, with a unit in brackets if any; a sentence is a banner.
    [GeneratedRegex(
        @"^(?<name>\p{L}[\w/-]{0,39}( [\w/-]{1,20})?) ?([(\[](?<unit>[^\p{C}()\[\]]{1,16})[)\]])?:?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Name();
}
