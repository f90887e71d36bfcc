using Xunit;

namespace Instrument.Testing;

/// <summary>Data and programs from outside the repository. A test that lacks one skips and says why.</summary>
public static class Outside
{
    /// <summary>Debian's Python, which sees Debian's python3-* packages.</summary>
    public const string Python = "/usr/bin/python3";

    public static string DataFile(string relativePath)
    {
        string? folder = Environment.GetEnvironmentVariable("INSTRUMENT_TEST_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "INSTRUMENT_TEST_DATA does not name the folder of public measurement files.");
        string path = Path.GetFullPath(Path.Combine(folder!, relativePath));
        Assert.SkipUnless(File.Exists(path), $"{path} is absent.");
        return path;
    }

    public static string Program(string name)
    {
        string? path = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path!;
    }

    public static async Task RequirePythonModule(string module)
    {
        Assert.SkipUnless(File.Exists(Python), $"{Python} is not installed.");
        Exited import = await Child.Run(Python, "-c", $"import {module}");
        Assert.SkipUnless(import.Code == 0, $"The Python module {module} is not installed.");
    }

    public static void RequireLinux() => Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux pseudo-terminals and signals.");
}
