using Instrument.Studies;
using Instrument.Studies.Noise;

// Prints the tables of docs/validation.md. Arguments: the studies to run (all by default) and a number of trials.
int trials = args.Select(word => int.TryParse(word, out int count) ? count : 0).FirstOrDefault(count => count > 0, 1000);
string? data = Environment.GetEnvironmentVariable("INSTRUMENT_TEST_DATA");
Action WithData(Action<string> study) =>
    data is null ? () => Console.WriteLine("Skipped: INSTRUMENT_TEST_DATA is not set.") : () => study(data);
Dictionary<string, Action> studies = new()
{
    ["coverage"] = () => Coverage.Print(Process.Main, trials),
    ["further"] = () => Coverage.Print(Process.Further, trials),
    ["held-out"] = () => Coverage.Print(Process.HeldOut, trials),
    ["disturbed"] = () => Coverage.PrintDisturbed(trials),
    ["flags"] = () => FalseFlags.Print(trials),
    ["agreement"] = WithData(Agreement.Print),
    ["stopping"] = () => Stopping.Print(trials),
    ["centres"] = () => Centres.Print(trials),
    ["priors"] = () => Priors.Print(trials / 4, data),
    ["learned"] = () => Learning.Print(Process.Main, trials),
    ["learned-held-out"] = () => Learning.Print(Process.HeldOut, trials),
    ["learned-changed"] = () => Learning.PrintChanged(trials),
    ["learned-real"] = WithData(Learning.PrintReal),
    ["awkward"] = () => AwkwardNoise.Print(trials),
    ["plateaus"] = () => Stepped.Print(trials),
    ["slopes"] = () => Slopes.Print(Process.Main, trials),
    ["slopes-under-walk"] = () => Slopes.PrintWalks(trials),
    ["slopes-held-out"] = () => Slopes.Print(Process.HeldOut, trials),
    ["alternating"] = () => Alternating.Print(trials),
    ["streaming"] = () => Streaming.Print(trials),
};

string[] chosen = [.. args.Where(word => !int.TryParse(word, out _))];
if (chosen.Except(studies.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no study '{unknown}'. There are: {string.Join(", ", studies.Keys)}.");
    return 2;
}

foreach (string name in chosen.Length > 0 ? chosen : [.. studies.Keys])
{
    Console.WriteLine($"\n## {name}\n");
    studies[name]();
}

return 0;
