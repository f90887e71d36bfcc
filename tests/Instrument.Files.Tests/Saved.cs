using System.Text;
using Instrument.Core;
using Instrument.Files.Opening;

namespace Instrument.Files.Tests;

/// <summary>Saves a file and reads it back through the reader.</summary>
internal static class Saved
{
    public static MeasurementTable Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static MeasurementTable Read(byte[] bytes, ReadOptions? options = null)
    {
        using TempFolder folder = new();
        File.WriteAllBytes(folder["log"], bytes);
        return MeasurementFile.Read(folder["log"], options ?? new ReadOptions());
    }

    public static string Refusal(string text, ReadOptions? options = null) =>
        Assert.Throws<InputException>(() => Read(text, options)).Message;

    public static string Rows(int count, Func<int, string> row) => string.Concat(Enumerable.Range(0, count).Select(i => row(i) + "\n"));

    /// <summary>The channels as <c>name[unit]=1 2 NaN</c>, joined by bars.</summary>
    public static string Describe(this MeasurementTable table) => string.Join(" | ", table.Channels.Select(channel =>
        $"{channel.Name}{(channel.Unit is null ? "" : $"[{channel.Unit}]")}={string.Join(' ', channel.Readings.ToArray().Select(value => $"{value:G12}"))}"));
}
