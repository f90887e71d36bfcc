using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>Turns lines into readings. The first few decide which fields there are; a line with others is garbled.</summary>
internal sealed class LineDecoder(LineProtocol protocol, SampleWriter output, double? interval, string? identity, Action<string> warn)
    : IStreamDecoder
{
    // A board that resets on opening falls silent for about a second, perhaps in the middle of a line.
    private const double ResetPause = 0.7;
    private const double ResetPeriod = 0.5;

    private readonly LineSplitter _lines = new();
    private readonly LineParser _parser = new(protocol.Format);
    private readonly LossCounter _losses = new(output, secondsPerTick: protocol.SecondsPerTick);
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
        while (_lines.TryTake(out ReadOnlySpan<byte> line))
        {
            Take(_isSpliced ? "\u0001"u8 : line, now);
            _isSpliced = false;
        }

        if (_opening?.IsDecided(now) == true && !(_opening.AwaitsWitnesses(now) && CutLine(_opening) is not null))
        {
            Open(_opening);
        }
    }

    public void Finish()
    {
        if (_opening is { CanDecide: true })
        {
            Open(_opening);
        }

        _losses.Finish();
    }

    private void Take(ReadOnlySpan<byte> line, double now)
    {
        if (protocol.Ignored?.IsMatch(LineParser.Decode(line)) == true)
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
        if (_opening.Hold(
            new HeldLine(
                line.ToArray(), now, kind, isReading ? new HeldReading(_parser.Layout, _parser.Values[0], _parser.FirstNumber) : null)))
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
        _opening = null;
        HeldLine leader = opening.Leader!;
        HeldLine? header = opening.FindHeader(leader.Reading!.Layout.Count, out DeviceChannel[] named);
        Describe(leader, named);
        if (opening.SuggestsDecimalComma)
        {
            warn($"'{ByteText.Excerpt(leader.Text)}' is read as {_layout.Count} fields. If its commas are decimal commas, "
                + "set decimalComma=true.");
        }

        (HeldLine? cut, HeldLine? banner) = (CutLine(opening), opening.BannerNumber);
        foreach (HeldLine line in opening.Lines.Where(line => line != header))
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

    private void Describe(HeldLine leader, DeviceChannel[] header)
    {
        _parser.Parse(leader.Text);
        _layout = _parser.Layout;
        _channelFields =
            [.. Enumerable.Range(0, _layout.Count).Where(field => field != protocol.CounterField && field != protocol.TimeField)];
        if (_channelFields.Length == 0)
        {
            throw DeviceException.Refused(
                "The lines hold only the counter or time, and no reading. Check which fields the profile names for them.");
        }

        _scan = new double[_channelFields.Length];
        DeviceChannel[] channels = [.. _channelFields.Select(field => _parser.Channel(leader.Text, field) switch
        {
            { Name: "", Unit: "" } => header[field],
            { Name: "" } unnamed => unnamed with { Name = header[field].Name },
            var labelled => labelled,
        })];
        output.Describe(identity, channels, interval, _layout.GetHashCode());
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
        }
        else if (_parser.Layout.Units != _layout.Units)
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
        if (_losses.Admit(
            protocol.CounterField < 0 ? null : fields[protocol.CounterField], protocol.TimeField < 0 ? null : fields[protocol.TimeField]))
        {
            for (int channel = 0; channel < _scan.Length; channel++)
            {
                _scan[channel] = fields[_channelFields[channel]];
            }

            output.Add(_scan, _heldTime);
        }
    }
}
