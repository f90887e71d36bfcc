using System.Numerics;
using System.Runtime.Intrinsics;

namespace Instrument.Statistics.Tests;

public class KernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(31)]
    [InlineData(32)]
    [InlineData(2501)]
    public void Every_vector_width_gives_the_plain_lagged_products(int length)
    {
        double[] a = Noise(length);
        double[] b = Noise(length + 63, seed: 2);
        double[] wide = new double[64];
        double[] portable = new double[64];
        LaggedProducts.Add<Vector512<double>, WideLanes>(a, b, wide);
        LaggedProducts.Add<Vector<double>, PortableLanes>(a, b, portable);
        for (int lag = 0; lag < 64; lag++)
        {
            double plain = a.Select((value, i) => value * b[i + lag]).Sum();
            Assert.Equal(plain, wide[lag], 1e-11);
            Assert.Equal(plain, portable[lag], 1e-11);
        }
    }

    [Theory]
    [InlineData(2, 5)]
    [InlineData(3, 240)]
    [InlineData(11, 1001)]
    public void Every_vector_width_gives_the_plain_cross_products_of_the_rows_in_use(int count, int length)
    {
        bool[] used = [.. Enumerable.Range(0, length).Select(row => row % 7 != 3)];
        double[][] columns =
        [
            .. Enumerable.Range(1, count)
                .Select(seed => Noise(length, seed: seed).Select((value, row) => used[row] ? value : double.NaN).ToArray()),
        ];
        CrossProducts products = new(count);
        double[] Summed(Action<bool[]> add)
        {
            foreach ((int stretch, bool[] rows) in used.Chunk(CrossProducts.Stretch).Index())
            {
                Assert.All(columns, (column, a) =>
                    column.AsSpan(stretch * CrossProducts.Stretch, rows.Length).CopyTo(products.Column(a, rows.Length)));
                add(rows);
            }

            return products.Take();
        }

        double[] wide = Summed(rows => products.Add<Vector512<double>, WideLanes>(rows));
        double[] portable = Summed(rows => products.Add<Vector<double>, PortableLanes>(rows));
        foreach ((int a, int b) in Enumerable.Range(0, count).SelectMany(a => Enumerable.Range(0, a + 1).Select(b => (a, b))))
        {
            double plain = Enumerable.Range(0, length).Where(row => used[row]).Sum(row => columns[a][row] * columns[b][row]);
            Assert.Equal(plain, wide[(a * count) + b], 1e-10);
            Assert.Equal(plain, portable[(a * count) + b], 1e-10);
        }
    }

    [Theory]
    [InlineData(5, 5)]
    [InlineData(100, 100)]
    [InlineData(3000, 500)]
    [InlineData(5000, 700)]
    [InlineData(1500, 1500)]
    public void Lagged_sums_by_kernel_and_by_FFT_equal_the_definition(int n, int lags)
    {
        double[] d = Noise(n);
        double[] sums = Autocorrelation.Sums(d, lags);
        Assert.Equal(lags, sums.Length);
        Assert.All(sums, (sum, lag) => Assert.Equal(d.Zip(d.Skip(lag), (x, y) => x * y).Sum(), sum, 1e-9));
    }

    [Fact]
    public void The_cosine_transform_equals_its_definition()
    {
        double[] x = Noise(333);
        Bins bins = new(x, [.. x.Select(_ => true)], x.Length);
        Assert.All(bins.Transform(bins.Sums), (coefficient, j) =>
            Assert.Equal(
                Math.Sqrt(2.0 / 333) * x.Select((value, i) => value * Math.Cos(Math.PI * (j + 1) * (i + 0.5) / 333)).Sum(),
                coefficient,
                1e-9));
    }

    [Fact]
    public void Bins_of_a_long_record_with_holes_equal_their_definition()
    {
        const int Width = 20;
        bool[] used = [.. Enumerable.Range(0, 1024 * Width).Select(i => i % 7 != 0 && i / Width != 100)];
        double[] x = [.. Noise(used.Length).Select((value, i) => used[i] ? value : 0)];
        Bins bins = new(x, used, used.Count(isUsed => isUsed));
        Assert.All(Enumerable.Range(0, 1024), bin =>
        {
            int[] slots = [.. Enumerable.Range(bin * Width, Width).Where(i => used[i])];
            Assert.Equal(slots.Length, bins.Counts[bin]);
            Assert.Equal(slots.Sum(i => x[i]), bins.Sums[bin], 1e-12);
            Assert.Equal(slots.Length > 0 ? slots.Average() : (bin * Width) + Width - 1, bins.Times[bin], 1e-9);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1_000_000)]
    public void Order_statistics_are_those_of_a_sorted_copy(int codes)
    {
        Random random = new(codes);
        foreach (int n in Enumerable.Range(1, 70).Append(1024))
        {
            double[] values = [.. Enumerable.Range(0, n).Select(_ => (double)random.Next(codes) - (codes / 2))];
            double[] sorted = [.. values.Order()];
            int index = random.Next(n);

            Assert.Equal(sorted[index], OrderStatistic.Select([.. values], index));
            Assert.Equal((sorted[n / 2] + sorted[(n - 1) / 2]) / 2, OrderStatistic.Median(values));
        }
    }

    [Theory]
    [InlineData(0.95, 1, 12.706205)]
    [InlineData(0.95, 2.5, 3.574655)]
    [InlineData(0.95, 30, 2.042272)]
    [InlineData(0.999, 7, 5.407883)]
    [InlineData(0.95, 1e9, 1.959964)]
    public void Coverage_factors_match_the_tables(double p, double nu, double t) =>
        Assert.Equal(t, StudentDistribution.Factor(p, nu), 1e-6);

    [Theory]
    [InlineData(12.706205, 1)]
    [InlineData(4.302653, 2)]
    [InlineData(2.364624, 7)]
    [InlineData(2.042272, 30)]
    public void The_series_and_the_inverse_agree_with_the_tables(double t, int nu)
    {
        double[] inside = [.. Enumerable.Repeat(t, 11)];
        StudentDistribution.ToInside(inside, nu);
        Assert.All(inside, p => Assert.Equal(0.95, p, 1e-6));
        Near(nu, StudentDistribution.DegreesFor(0.95, t), 1e-4);
    }
}
