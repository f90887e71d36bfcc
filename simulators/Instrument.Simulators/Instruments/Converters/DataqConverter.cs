using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.Instruments.Converters;

/// <summary>DATAQ's DI-1100 or DI-2108. It echoes commands only while it is not scanning, and sends its words in packets.</summary>
internal sealed class DataqConverter(string model) : SimulatedInstrument
{
    private readonly List<int> _inputs = [0];
    private readonly List<byte> _packet = [];
    private int _divisor = 60_000;
    private int _secondDecimation = 1;
    private int _decimation = 1;
    private int _packetBytes = 16;
    private int _scansInPacket;

    public override IReadOnlyCollection<FaultKind> Faults =>
        [.. StreamFaults.Where(fault => fault != FaultKind.Endless), FaultKind.Nul, FaultKind.Overload, FaultKind.Overflow];

    public override double Interval => _divisor * _decimation * _secondDecimation / 60e6;

    public override int Channels => IsSmall ? 4 : 8;

    public override SignalSpec DefaultSignal => SignalSpec.Parse("mean=1 ar=0.02:0.8", "");

    private bool IsSmall => model == "1100";

    public override void Sample()
    {
        if (Host.Take() is not { } reading)
        {
            return;
        }

        if (reading.Fault == FaultKind.Overflow)
        {
            SendPacket(_packet.Count);
            Say("stop 01");
            IsSampling = false;
            return;
        }

        // The DI-1100 has 12 bits at the top of the word, and its two digital inputs, here both high, at the bottom of the first.
        int step = IsSmall ? 16 : 1;
        for (int position = 0; position < _inputs.Count; position++)
        {
            double volts = reading.Fault == FaultKind.Overload || double.IsNaN(reading.Values.Span[_inputs[position]])
                ? 11
                : reading.Values.Span[_inputs[position]];
            int word = (int)Math.Clamp(Math.Round(volts * 3276.8 / step) * step, -32768, 32768 - step) | (IsSmall && position == 0 ? 3 : 0);
            _packet.AddRange([(byte)word, (byte)(word >> 8)]);
        }

        _scansInPacket++;
        SendPacket(_packet.Count / _packetBytes * _packetBytes);
    }

    protected override void Obey(string command)
    {
        string[] words = command.Split(' ');
        int[] numbers = [.. words.Skip(1).Select(word => ushort.TryParse(word, out ushort number) ? number : 0)];
        if (words[0] is "start" or "stop")
        {
            SendPacket(IsSampling ? _packet.Count : 0);
            _packet.Clear();
            IsSampling = words[0] == "start";
        }

        if (!IsSampling)
        {
            Configure(words[0], numbers);
            string answer = (words[0], numbers) switch
            {
                ("info", [0]) => " DATAQ",
                ("info", [1]) => $" {model}",
                ("info", [9]) => " 60000000",
                _ => ""
            };
            Say($"{command}{answer}\r");
        }
    }

    private void Configure(string name, int[] numbers)
    {
        switch (name, numbers)
        {
            case ("slist", [int position, int input]) when position <= _inputs.Count && input < Channels:
                _inputs.RemoveRange(position, _inputs.Count - position);
                _inputs.Add(input);
                break;
            case ("srate", [>= 375 and int divisor]):
                _divisor = divisor;
                break;
            case ("dec", [>= 1 and <= 512 and int decimation]) when !IsSmall:
                _decimation = decimation;
                break;
            case ("deca", [>= 1 and <= 40_000 and int factor]) when !IsSmall:
                _secondDecimation = factor;
                break;
            case ("ps", [<= 7 and int size]):
                _packetBytes = 16 << size;
                break;
        }
    }

    private void SendPacket(int length)
    {
        if (length > 0)
        {
            Host.Send([.. _packet[..length]], _scansInPacket);
            _packet.RemoveRange(0, length);
            _scansInPacket = 0;
        }
    }
}
