using System.Text;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Gpib;

/// <summary>A Prologix GPIB controller with instruments on its bus. An instrument's reply waits in it until <c>++read</c>.</summary>
internal sealed class PrologixAdapter(IReadOnlyDictionary<int, SimulatedInstrument> instruments) : SimulatedInstrument
{
    private readonly Dictionary<int, Connector> _connectors = [];
    private readonly SimulatedInstrument _first = instruments.Values.First();
    private int _address;
    private int _readMilliseconds = 500;
    private bool _readsAfterWriting = true;

    public override IReadOnlyCollection<FaultKind> Faults => [.. _first.Faults.Where(fault => fault != FaultKind.Nul)];

    public override double Interval => _first.Interval;

    public override int Channels => _first.Channels * instruments.Count;

    public override void Install(ISimulatorHost host)
    {
        base.Install(host);
        foreach ((int address, SimulatedInstrument instrument) in instruments)
        {
            instrument.Install(_connectors[address] = new Connector(host, _connectors.Count * instrument.Channels));
        }
    }

    public override void PowerOn()
    {
        base.PowerOn();
        (_address, _readsAfterWriting) = (0, true);
        instruments.Values.ToList().ForEach(instrument => instrument.PowerOn());
    }

    protected override void Obey(string command)
    {
        switch (command.Split(' '))
        {
            case ["++ver"]:
                Say("Prologix GPIB-USB Controller version 6.107\r\n");
                break;
            case ["++addr", string number] when int.TryParse(number, out int address):
                _address = address;
                break;
            case ["++read_tmo_ms", string number] when int.TryParse(number, out int milliseconds):
                _readMilliseconds = Math.Clamp(milliseconds, 1, 3000);
                break;
            case ["++auto", string flag]:
                _readsAfterWriting = flag == "1";
                break;
            case ["++read", ..]:
                Read();
                break;
            case ["++loc"]:
                IsRemote = false;
                break;
            case ["++mode" or "++eoi" or "++eos" or "++clr" or "++ifc" or "++savecfg", ..]:
                break;
            default:
                Pass(command);
                break;
        }
    }

    private void Pass(string command)
    {
        if (command.StartsWith("++", StringComparison.Ordinal))
        {
            Say("Unrecognized command\r\n");
        }
        else if (instruments.TryGetValue(_address, out SimulatedInstrument? instrument))
        {
            // A new command makes an instrument forget a reply that was never read.
            IsRemote = true;
            _connectors[_address].Reply = null;
            instrument.Receive(Encoding.Latin1.GetBytes(command.Replace("\e", "", StringComparison.Ordinal) + "\n"));
            if (_readsAfterWriting)
            {
                Read();
            }
        }
    }

    private void Read()
    {
        (instruments.GetValueOrDefault(_address) as Hp3478A)?.Talk();
        if (_connectors.GetValueOrDefault(_address) is { Reply: var (bytes, readings) } connector)
        {
            connector.Reply = null;
            Host.Send(bytes, readings);
        }
        else
        {
            Thread.Sleep(_readMilliseconds);
        }
    }

    private sealed class Connector(ISimulatorHost host, int firstChannel) : ISimulatorHost
    {
        public (byte[] Bytes, int Readings)? Reply { get; set; }

        public Reading? Take() => host.Take() is { } reading ? reading with { Values = reading.Values[firstChannel..] } : null;

        public void AwaitConversion(double seconds) => host.AwaitConversion(seconds);

        public void Send(ReadOnlySpan<byte> bytes, int readings = 0) => Reply = bytes.IsEmpty ? Reply : (bytes.ToArray(), readings);
    }
}
