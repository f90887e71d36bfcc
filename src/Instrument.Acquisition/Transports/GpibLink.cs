using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Transports;

/// <summary>An instrument behind a Prologix GPIB adapter. Lines that begin with ++ are for the adapter.</summary>
internal sealed class GpibLink(Bus bus, int address, double timeout, StandClock clock, CancellationToken stop) : Link(bus, clock, stop)
{
    private const double MaxAdapterWait = 3;

    private readonly GpibAdapter _adapter = bus.Adapter;
    private readonly double _adapterWait = Math.Min(timeout, MaxAdapterWait);
    private bool _isTalking;

    public override bool IsByteStream => false;

    public override Bus.Turn TakeTurn()
    {
        Bus.Turn turn = base.TakeTurn();
        try
        {
            Select();
            return turn;
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    public override int Read(Span<byte> buffer, double deadline)
    {
        _adapter.Selected = null;
        do
        {
            if (!_isTalking)
            {
                Tell("++read eoi");
            }

            // The adapter gives up in silence, so a slow instrument is asked again.
            int count = base.Read(buffer, Math.Min(deadline, Clock.Now + _adapterWait + 0.2));
            _isTalking = count > 0;
            if (count > 0)
            {
                _adapter.Selected = buffer[count - 1] is (byte)'\n' or (byte)'\r' ? address : null;
                return count;
            }
        }
        while (Clock.Now < deadline);
        return 0;
    }

    public override void WriteLine(string command, string ending)
    {
        _isTalking = false;
        Tell(string.Concat(command.Select(letter => letter is '\r' or '\n' or '\e' or '+' ? $"\e{letter}" : $"{letter}")));
    }

    /// <summary>Nothing may be read unasked, so the next turn has the adapter prove that it owes no reply.</summary>
    public override bool Settle(double quiet, double longest)
    {
        _adapter.Selected = null;
        return true;
    }

    public override void Clear(string ending) => Tell("++clr");

    public override void GoToLocal() => Tell("++loc");

    private static bool EndsWithName(string heard) => heard.EndsWith('\n') && heard.Contains("GPIB", StringComparison.OrdinalIgnoreCase);

    private void Select()
    {
        _isTalking = false;
        if (_adapter.Selected is null)
        {
            // Unless told not to, the adapter saves every change of address, which wears out its EEPROM.
            Tell((_adapter.IsSetUp ? "" : "++savecfg 0\n") + "++mode 1\n++auto 0\n++eoi 1\n++eos 2");
            AwaitName();
            _adapter.IsSetUp = true;
        }

        if (_adapter.Selected != address)
        {
            Tell($"++addr {address}\n++read_tmo_ms {Math.Max(1, (int)(_adapterWait * 1000))}");
            _adapter.Selected = address;
        }
    }

    // The adapter works in order: once it has named itself, no earlier reply can still come, from any instrument.
    private void AwaitName()
    {
        // After a request that timed out, a name may be an old one, and only silence shows that it was the last.
        bool mayBeOld = _adapter.OwesName;
        _adapter.OwesName = true;
        Tell("++ver");
        Span<byte> buffer = stackalloc byte[4096];
        string heard = "";
        for (double deadline = Clock.Now + timeout + _adapterWait; Clock.Now < deadline;)
        {
            int count = base.Read(buffer, EndsWithName(heard) ? Clock.Now + _adapterWait : deadline);
            heard = heard[Math.Max(0, heard.Length - 200)..] + Encoding.Latin1.GetString(buffer[..count]);
            if (EndsWithName(heard) && (count == 0 || !mayBeOld))
            {
                _adapter.OwesName = false;
                return;
            }
        }

        throw new DeviceException(
            DeviceState.Silent, $"No Prologix GPIB adapter answers on {Bus.Path}. Check the port; give an address only for GPIB.");
    }

    private void Tell(string line) => Write(Encoding.Latin1.GetBytes(line + "\n"));
}
