using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Instrument.Core;

namespace Instrument.Server.Network;

/// <summary>The TLS certificates that a stand file names.</summary>
internal static class PemFile
{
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
