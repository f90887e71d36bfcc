using Instrument.Input;

namespace Instrument.Cli;

internal static class OutputFile
{
    /// <summary>The file gets its name only when it is whole, so that a full disk or Ctrl+C leaves nothing that looks finished. A dash is standard output.</summary>
    public static async Task Write(string output, Func<Stream, Task> write)
    {
        if (output == "-")
        {
            await write(Console.OpenStandardOutput());
            return;
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(output))))
        {
            throw new InputException($"--output: the folder of '{output}' does not exist.");
        }

        string partial = $"{output}.{Environment.ProcessId}.partial";
        try
        {
            await using (FileStream file = File.Create(partial))
            {
                await write(file);
            }

            File.Move(partial, output, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
