namespace Instrument.Statistics;

/// <summary>The function that gives the measured quantity from its inputs.</summary>
public abstract class MeasurementModel
{
    /// <summary>A model from any function of the inputs' values.</summary>
    public static MeasurementModel From(Func<double[], double> function) => new OneAtATime(function);

    /// <summary>Works the model out for many sets of inputs. Where it has no value, the result is NaN or an infinity.</summary>
    /// <param name="inputs">For each input, its value in every set; at least as long as <paramref name="results"/>.</param>
    /// <param name="results">Takes one value for each set.</param>
    public abstract void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results);

    /// <summary>The model's value for one set of inputs.</summary>
    public double ValueAt(IReadOnlyList<double> inputs)
    {
        Span<double> result = stackalloc double[1];
        Evaluate([.. inputs.Select(value => new[] { value })], result);
        return result[0];
    }

    /// <summary>The partial derivative for one input; unless overridden, a central difference.</summary>
    /// <param name="inputs">Where to take it.</param>
    /// <param name="input">Which input varies.</param>
    /// <param name="u">That input's standard uncertainty, which sets the size of the step.</param>
    public virtual double Sensitivity(IReadOnlyList<double> inputs, int input, double u)
    {
        double[] moved = [.. inputs];
        double x = moved[input];
        double y = ValueAt(inputs);
        double slope = double.NaN;

        // The step grows until the change in the result stands clear of its rounding.
        double step = Math.Max(Math.Max(u / 1000, Math.Abs(x) * 1e-12), u == 0 ? 1e-9 : 0);
        for (int round = 0; round < 6; round++, step *= 10)
        {
            moved[input] = x + step;
            double above = ValueAt(moved);
            moved[input] = x - step;
            double change = above - ValueAt(moved);
            slope = double.IsFinite(change) ? change / (x + step - (x - step)) : slope;
            if (!(Math.Abs(change) < 1e-9 * Math.Abs(y)))
            {
                break;
            }
        }

        return slope;
    }

    private sealed class OneAtATime(Func<double[], double> function) : MeasurementModel
    {
        public override void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results)
        {
            double[] set = new double[inputs.Count];
            for (int trial = 0; trial < results.Length; trial++)
            {
                for (int input = 0; input < set.Length; input++)
                {
                    set[input] = inputs[input][trial];
                }

                results[trial] = function(set);
            }
        }
    }
}
