using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Instrument.Testing;

/// <summary>A program started by a test. Its output is collected as it comes; disposing kills it.</summary>
public sealed class Child : IDisposable
{
    public const int HangUp = 1;
    public const int Interrupt = 2;
    public const int Kill = 9;
    public const int Terminate = 15;

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private readonly Task _drained;

    public Child(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        _process = Process.Start(start)!;
        _drained = Task.WhenAll(Collect(_process.StandardOutput, _output), Collect(_process.StandardError, _error));
    }

    /// <summary>The built program, which the end-to-end tests have beside them.</summary>
    public static string Instrument { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "instrument.exe" : "instrument");

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public StreamWriter Input => _process.StandardInput;

    public string Output => Snapshot(_output);

    public string Error => Snapshot(_error);

    public static Child Start(string program, params string[] arguments) => new(new ProcessStartInfo(program, arguments));

    public static async Task<Exited> Run(string program, params string[] arguments)
    {
        using Child child = Start(program, arguments);
        child.Input.Close();
        return await child.Exit();
    }

    /// <summary>
    /// Starts the built program so that it hears every signal: tests run by nohup, or in the background, pass on a deaf ear.
    /// </summary>
    public static ProcessStartInfo Hearing(string folder, params string[] arguments) =>
        new(Outside.Program("env"), ["--default-signal=HUP,INT", Instrument, .. arguments]) { WorkingDirectory = folder };

    public void Signal(int signal) => _ = SendSignal(Id, signal);

    public async Task<Exited> Exit(TimeSpan? deadline = null)
    {
        try
        {
            await Task.WhenAll(_process.WaitForExitAsync(), _drained).WaitAsync(deadline ?? Wait.Deadline);
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"{_process.StartInfo.FileName} did not end. It said: {Error}");
        }

        return new Exited(_process.ExitCode, Output, Error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    // A thread each: reading a child's pipe blocks, and many children would starve the thread pool.
    private static Task Collect(StreamReader reader, StringBuilder text) => Task.Factory.StartNew(
        () =>
        {
            char[] buffer = new char[4096];
            for (int count; (count = reader.Read(buffer)) > 0;)
            {
                lock (text)
                {
                    text.Append(buffer, 0, count);
                }
            }
        },
        TaskCreationOptions.LongRunning);

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);
}
