namespace Instrument.Simulators.Instruments.Meters;

/// <summary>On RS-232 it measures only after SYST:REM, which on GPIB is an error.</summary>
internal sealed class Keysight34401A(bool isGpib) : ScpiMeter("HEWLETT-PACKARD,34401A,0,11-5-2", isGpib ? "\n" : "\r\n")
{
    protected override bool Execute(string header, string argument)
    {
        switch (header)
        {
            case "SYST:REM" or "SYST:LOC" when isGpib:
                ReportFault("+514,\"Command allowed only with RS-232\"");
                return true;
            case "SYST:REM":
                IsRemote = true;
                return true;
            case "READ?" or "MEAS:VOLT:DC?" when !IsRemote && !isGpib:
                ReportFault("+550,\"Command not allowed in local\"");
                return true;
            case "READ?" or "MEAS:VOLT:DC?":
                if (Measure() is { } reading)
                {
                    Reply(Show(reading.Value, reading.Fault), readings: 1);
                }

                return true;
            default:
                return header is "TRIG:SOUR" or "SAMP:COUN" or "ZERO:AUTO";
        }
    }
}
