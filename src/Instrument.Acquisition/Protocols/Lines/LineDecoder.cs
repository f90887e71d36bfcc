using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>Turns lines into readings. The first few decide which fields there are; a line with others is garbled.</summary>
internal sealed class LineDecoder(LineProtocol protocol, SampleWriter output, double? interval, Func<string?> identity, Action<string> warn)
    : IStreamDecoder
{
    // A board that resets on opening falls silent for about a second, perhaps in the middle of a line.
    private const double ResetPause = 0.7;
    private const double ResetPeriod = 0.5;

    // A banner comes once. A line that keeps coming is something that the user may want.
    private const int LinesBeforeNaming = 3;
    private const int MaxOtherLayouts = 16;

    private readonly LineSplitter _lines = NewSplitter(protocol.Terminator);
    private readonly LineCleaner _cleaner = new(protocol.Format, protocol.Terminator is not null, warn);
    private readonly Dictionary<int, int> _otherLayouts = [];
    private readonly LineParser _parser = new(protocol.Format);
    private LossCounter _losses = new(output, secondsPerTick: protocol.SecondsPerTick);
    private LineJoiner? _joiner;
    private int _timeField = protocol.TimeField;
    private Opening? _opening = new();
    private LineLayout _layout;
    private int[] _channelFields = [];
    private double[] _scan = [];
    private double? _firstByte;
    private double _lastByte;
    private double? _heldTime;
    private bool _isSpliced;
    private bool _beganBetweenNumbers;
    private bool _warnedOfUnit;

    /// <summary>Nothing came for longer than a line takes before the first byte, which therefore begins a line.</summary>
    public bool BeganQuietly { get; set; }

    /// <summary>The link carries whole lines, so the first is never cut.</summary>
    public bool BeginsWithLine
    {
        init => _beganBetweenNumbers = value;
    }

    public bool HoldsReading => _opening?.CanDecide == true;

    public void Feed(ReadOnlySpan<byte> bytes, double now)
    {
        if (!bytes.IsEmpty)
        {
            _isSpliced |= now - _lastByte > ResetPause && !BeganQuietly && _lastByte - _firstByte < ResetPeriod && _lines.HasPartialLine;
            _beganBetweenNumbers |= _firstByte is null
                && (bytes[0] is (byte)'\r' or (byte)'\n' || (bytes[0] == ' ' && protocol.Format.Pattern is null));
            (_firstByte, _lastByte) = (_firstByte ?? now, now);
        }

        _lines.Append(bytes);
        if (_opening is { Lines.Count: 0 } && !_lines.PartialLine.ContainsAny("\r\n"u8)
            && _cleaner.FindTerminator(_lines.PartialLine) is { } end)
        {
            _lines.EndLinesAt(end);
            _beganBetweenNumbers = true;
        }

        while (_lines.TryTake(out ReadOnlySpan<byte> line))
        {
            line = _isSpliced ? "\u0001"u8 : _cleaner.Clean(line);
            _isSpliced = false;
            if (!line.IsEmpty && protocol.Ignored?.IsMatch(LineParser.Decode(line)) != true)
            {
                Take(line, now);
            }
        }

        if (_opening?.IsDecided(now) == true && !(_opening.AwaitsWitnesses(now) && CutLine(_opening) is not null))
        {
            Open(_opening);
        }
        else if (protocol.Format.Pattern is not null && _opening?.ShowsOnlyOverloads(now) == true)
        {
            int fields = protocol.Format.Groups.Count;
            Describe([], new LineLayout(fields, 0, 0), ChannelNames.Unnamed(fields));
            DeliverHeld(_opening.Lines, cut: null, banner: null);
        }
    }

    public void Finish()
    {
        while (_opening is { CanDecide: true })
        {
            Open(_opening);
        }

        _losses.Finish();
    }

    private static LineSplitter NewSplitter(byte? terminator)
    {
        LineSplitter lines = new();
        lines.EndLinesAt(terminator ?? (byte)'\n');
        return lines;
    }

    private void Take(ReadOnlySpan<byte> line, double now)
    {
        if (_joiner is not null && !_joiner.TryJoin(line, out line))
        {
            return;
        }

        if (_opening is null)
        {
            Deliver(line);
            return;
        }

        LineKind kind = _parser.Parse(line);
        bool isReading = kind == LineKind.Reading && _parser.Values.Length > Math.Max(protocol.CounterField, protocol.TimeField);
        HeldReading? reading = isReading ? new HeldReading(_parser.Layout, _parser.Values[0], _parser.FirstNumber) : null;
        if (_opening.Hold(new HeldLine(line.ToArray(), now, kind, reading)))
        {
            output.Lose(1, GapCause.Garbled);
        }

        if (_opening.HasEnoughVotes)
        {
            Open(_opening);
        }
    }

    private HeldLine? CutLine(Opening opening) => _beganBetweenNumbers ? null : opening.CutLine(BeganQuietly);

    private void Open(Opening opening)
    {
        if (_joiner is null && LineJoiner.For(protocol.Format, opening.Lines) is { } joiner)
        {
            _joiner = joiner;
            _opening = new Opening();
            _beganBetweenNumbers = true;
            opening.Lines.ToList().ForEach(line => Take(line.Text, line.Time));
            return;
        }

        HeldLine leader = opening.Leader!;
        HeldLine? header = opening.FindHeader(leader.Reading!.Layout.Count, out DeviceChannel[] named);
        _parser.Parse(leader.Text);
        Describe(leader.Text, _parser.Layout, named);
        if (opening.SuggestsDecimalComma)
        {
            warn($"'{ByteText.Excerpt(leader.Text)}' is read as {_layout.Count} fields. If its commas are decimal commas, "
                + "set decimalComma=true.");
        }

        DeliverHeld(opening.Lines.Where(line => line != header), CutLine(opening), opening.BannerNumber);
    }

    private void DeliverHeld(IEnumerable<HeldLine> lines, HeldLine? cut, HeldLine? banner)
    {
        _opening = null;
        foreach (HeldLine line in lines)
        {
            if (line.Time != _heldTime)
            {
                output.Flush();
                _heldTime = line.Time;
            }

            if (line == cut || line == banner)
            {
                output.Lose(1, line == cut ? GapCause.CutLine : GapCause.Garbled);
            }
            else
            {
                Deliver(line.Text);
            }
        }

        // Lines that came with the last bytes stay pending, since more of their burst may follow.
        if (_heldTime != _lastByte)
        {
            output.Flush();
        }

        _heldTime = null;
    }

    // The text is that of the line which was parsed last.
    private void Describe(byte[] text, LineLayout layout, DeviceChannel[] header)
    {
        _layout = layout;
        DeviceChannel[] fields = [.. Enumerable.Range(0, _layout.Count).Select(field => _parser.Channel(text, field) switch
        {
            { Name: "", Unit: "" } => header[field],
            { Name: "" } unnamed => unnamed with { Name = header[field].Name },
            var labelled => labelled,
        })];
        FindClock(fields);
        _channelFields = [.. Enumerable.Range(0, _layout.Count).Where(field => field != protocol.CounterField && field != _timeField)];
        if (_channelFields.Length == 0)
        {
            throw DeviceException.Refused(
                "The lines hold only the counter or time, and no reading. Check which fields the profile names for them.");
        }

        _scan = new double[_channelFields.Length];
        // A pattern's unit is compared through its channels, since a line may leave it blank.
        LineLayout lasting = protocol.Format.Pattern is null ? _layout : _layout with { Units = 0 };
        output.Describe(identity(), [.. _channelFields.Select(field => fields[field])], interval, lasting.GetHashCode());
    }

    private void FindClock(DeviceChannel[] fields)
    {
        bool isFirst = output.Channels is null;
        if (_timeField >= 0)
        {
            return;
        }

        if (!protocol.HasListedChannels && ClockField.Certain(fields) is var (field, tick) && field != protocol.CounterField)
        {
            _timeField = field;
            _losses = new LossCounter(output, secondsPerTick: tick);
            if (isFirst)
            {
                warn($"The field '{fields[field].Name}' is taken as the board's time, and not as a channel. "
                    + $"Set time={field + 1} to confirm it.");
            }
        }
        else if (isFirst && ClockField.Likely(fields) is >= 0 and int likely)
        {
            warn($"The field '{fields[likely].Name}' is read as a channel. If it is the board's time, set time={likely + 1}, "
                + "and its unit with tick.");
        }
    }

    private void NameOtherLine(ReadOnlySpan<byte> line)
    {
        int labels = _parser.Layout.Labels;
        if (labels != 0 && (_otherLayouts.Count < MaxOtherLayouts || _otherLayouts.ContainsKey(labels))
            && (_otherLayouts[labels] = Math.Min(_otherLayouts.GetValueOrDefault(labels), LinesBeforeNaming) + 1) == LinesBeforeNaming)
        {
            warn($"Lines such as '{ByteText.Excerpt(line)}' have other fields than the rest, and are left out. "
                + "Print all values on one line.");
        }
    }

    private void Deliver(ReadOnlySpan<byte> line)
    {
        LineKind kind = _parser.Parse(line);
        if (kind is LineKind.Overload or LineKind.Invalid)
        {
            _scan.AsSpan().Fill(kind == LineKind.Overload ? double.PositiveInfinity : double.NaN);
            output.Add(_scan, _heldTime);
            _losses.Unnumbered();
        }
        else if (kind == LineKind.Garbled || (_parser.Layout.Count, _parser.Layout.Labels) != (_layout.Count, _layout.Labels))
        {
            _losses.Garbled();
            if (kind == LineKind.Reading)
            {
                NameOtherLine(line);
            }
        }
        else if (!HasFirstUnit())
        {
            SkipOtherUnit(line);
        }
        else if (_scan.Length == _layout.Count)
        {
            output.Add(_parser.Values, _heldTime);
        }
        else
        {
            DeliverNumbered(_parser.Values);
        }
    }

    // A pattern's unit may have been blank so far, and is then fixed by the first line that has one.
    private bool HasFirstUnit()
    {
        if (protocol.Format.Pattern is not null && _layout.Units == 0 && _parser.Layout.Units != 0)
        {
            Describe([], _parser.Layout, ChannelNames.Unnamed(_layout.Count));
        }

        return _parser.Layout.Units == _layout.Units;
    }

    private void SkipOtherUnit(ReadOnlySpan<byte> line)
    {
        if (!_warnedOfUnit)
        {
            warn($"'{ByteText.Excerpt(line)}' is not in the unit of the other lines. Such lines are gaps, which may bias the mean; "
                + "make the device keep to one unit.");
        }

        _warnedOfUnit = true;
        output.Lose(1, GapCause.OtherUnit);
        _losses.Unnumbered();
    }

    private void DeliverNumbered(ReadOnlySpan<double> fields)
    {
        double? counter = protocol.CounterField < 0 ? null : fields[protocol.CounterField];
        if (_losses.Admit(counter, _timeField < 0 ? null : fields[_timeField]))
        {
            for (int channel = 0; channel < _scan.Length; channel++)
            {
                _scan[channel] = fields[_channelFields[channel]];
            }

            output.Add(_scan, _heldTime);
        }
    }
}
