using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Instrument.Input;
using Instrument.Input.Yaml;

namespace Instrument.Service.Configuration;

/// <summary>Files that a stand file names. Secrets live only in those or in the environment, because the stand file is recorded.</summary>
internal static class StandPaths
{
    /// <summary>A path in a stand file counts from that file's folder, wherever the service was started.</summary>
    public static string FullPath(this YamlValue value) => value.Text() is { Length: > 0 } text && !text.Contains('\0', StringComparison.Ordinal)
        ? Path.GetFullPath(text, Path.GetDirectoryName(Path.GetFullPath(value.File))!)
        : throw value.Error("expected a path.");

    public static string? Secret(string? file, string variable)
    {
        try
        {
            string? secret = (file is null ? Environment.GetEnvironmentVariable(variable) : File.ReadAllText(file))?.Trim();
            return !string.IsNullOrEmpty(secret) ? secret : file is null ? null : throw new InputException($"{file}: the file is empty. Put the secret in it.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{file}: cannot be read. {error.Message}", error);
        }
    }

    public static X509Certificate2 Certificate(string certificate, string? key) => Loaded(certificate, () =>
    {
        // Windows cannot use a key that was loaded from PEM until it has been through PKCS #12.
        using X509Certificate2 pem = X509Certificate2.CreateFromPemFile(certificate, key);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
    });

    public static X509Certificate2Collection Certificates(string file) => Loaded(file, () =>
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPemFile(file);
        return certificates.Count > 0 ? certificates : throw new CryptographicException("It holds no certificate.");
    });

    private static T Loaded<T>(string file, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{file}: not a usable PEM certificate. {error.Message}", error);
        }
    }
}
