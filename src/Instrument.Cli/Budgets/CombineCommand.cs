using System.CommandLine;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Evaluation.Combining;
using Instrument.Statistics;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Budgets;

internal sealed class CombineCommand : Command
{
    private readonly Argument<string> _file = new("BUDGET.yaml") { Description = "A model and its inputs." };
    private readonly Option<string> _p = Text("--p", "P", "The coverage probability, in place of the file's (default 0.95).");
    private readonly Option<string> _trials =
        Text("--trials", "N", "A fixed number of Monte Carlo trials. Default: 1e6 to 1e7, until the result is stable.");
    private readonly Option<int?> _seed =
        new("--seed") { HelpName = "N", Description = "The seed of the trials, in place of the file's (default 1)." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as one JSON document." };

    public CombineCommand()
        : base(
            "combine",
            "Give the combined uncertainty of a model of several inputs, by three methods.\nExample: "
            + "instrument combine examples/budgets/transducer.yaml")
    {
        Arguments.Add(_file);
        this.AddOptions(_p, _trials, _seed, _json);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        BudgetFile file = BudgetFile.Load(parsed.GetRequiredValue(_file));
        MonteCarloOptions options = file.MonteCarlo with
        {
            Trials = parsed.GetValue(_trials) is { } trials ? BudgetFile.Trials(trials, _trials.Name) : file.MonteCarlo.Trials,
            Seed = parsed.GetValue(_seed) is < 0
                ? throw new InputException("--seed must not be negative.")
                : parsed.GetValue(_seed) ?? file.MonteCarlo.Seed,
        };
        CombinedBudget result;
        using (ProgressLine progress = new("Monte Carlo"))
        {
            result = new BudgetEvaluation(file, parsed.GetValue(_p) is { } p ? BudgetFile.Probability(p, _p.Name) : file.P)
                .Run(options, progress);
        }

        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(result);
        }
        else
        {
            BudgetPrinter.Print(Console.Out, result);
        }

        return ExitCode.Done;
    }
}
