// Runs the built program under load and faults, and says whether it stayed within its targets.
// Usage: dotnet run -c Release --project tests/Instrument.Soak -- [TIME] [slow|wide] [PROGRAM]
using Instrument.Core;
using Instrument.Soak;
using Instrument.Testing;

Load load = args.Contains("slow") ? Load.OneMeter : args.Contains("wide") ? Load.Wide : Load.Full;
string? program = Array.Find(args, File.Exists);
string time = args.FirstOrDefault(argument => argument is not ("slow" or "wide") && argument != program) ?? "10min";
if (!Duration.TryParseSeconds(time, out double seconds) || seconds < 30)
{
    Console.Error.WriteLine(
        "Usage: Instrument.Soak [TIME] [slow|wide] [PROGRAM]. TIME is 30s or more, and 10min by default; "
        + "'slow' runs one meter and 'wide' 256 channels, in place of 64; "
        + "PROGRAM is an installed one to try in place of this build.");
    return 2;
}

using TempFolder folder = new();
Observations seen = await new Trial(program ?? Child.Instrument, load, folder).Run(TimeSpan.FromSeconds(seconds));
Console.WriteLine($"{load.Channels} channels at {load.Rate} readings a second for {seconds:0} s, on {Environment.ProcessorCount} cores");
Finding[] findings = seen.Judge(load);
foreach (Finding finding in findings)
{
    Console.WriteLine(
        $"{(finding.IsMet ? "ok    " : "FAILED")} {finding.What,-52}{finding.Measured,12:0.###}   at most {finding.Most:0.###}");
}

return findings.All(finding => finding.IsMet) ? 0 : 1;
