using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Instrument.EndToEnd.Tests.Devices;

/// <summary>Readings from a Mosquitto broker with a password, and a certificate from a laboratory's own authority.</summary>
public sealed class SecureTopicTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = Loopback.FreePort();

    [Fact]
    public async Task A_topic_is_read_over_tls_and_only_from_a_trusted_broker_that_takes_the_password()
    {
        Outside.RequireLinux();
        WriteCertificates();
        await Child.Run(Outside.Program("mosquitto_passwd"), "-b", "-c", _folder["users"], "me", "secret");
        using Child broker = Child.Start(Outside.Program("mosquitto"), "-v", "-c", _folder.Write("broker.conf", $"""
            user {Environment.UserName}
            listener {_port} 127.0.0.1
            password_file {_folder["users"]}
            certfile {_folder["broker.crt"]}
            keyfile {_folder["broker.key"]}

            """));
        await Wait.Until(() => broker.Error.Contains(" running", StringComparison.Ordinal));

        using Child trusting = Measure("secret", _folder["authority.crt"]);
        await Wait.Until(() => broker.Error.Contains("Sending SUBACK", StringComparison.Ordinal) || trusting.HasExited);
        await Child.Run(Outside.Program("mosquitto_pub"), "-L", $"mqtts://me:secret@127.0.0.1:{_port}/oven",
            "--cafile", _folder["authority.crt"], "--repeat", "20", "-m", "21.5");
        using Child doubting = Measure("secret", _folder.Write("none.crt", ""));
        using Child mistaken = Measure("guess", _folder["authority.crt"]);

        Assert.Equal(21.5, (await trusting.Exit()).Channel(0).GetProperty("mean").GetDouble());
        await Wait.Until(() => doubting.Error.Contains("SSL_CERT_FILE", StringComparison.Ordinal));
        await Wait.Until(() => mistaken.Error.Contains("INSTRUMENT_MQTT_PASSWORD", StringComparison.Ordinal));
    }

    public void Dispose() => _folder.Dispose();

    private Child Measure(string password, string authority) => new(new ProcessStartInfo(
        Child.Instrument,
        $"measure --profile arduino-lines --port mqtts://me@127.0.0.1:{_port}/oven --count 20 --timeout 50s --json")
    {
        Environment = { ["INSTRUMENT_MQTT_PASSWORD"] = password, ["SSL_CERT_FILE"] = authority },
    });

    // As such certificates usually do, the broker's names no list of revoked ones.
    private void WriteCertificates()
    {
        (DateTimeOffset from, DateTimeOffset to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest root = new("CN=laboratory", authorityKey, HashAlgorithmName.SHA256);
        root.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        using X509Certificate2 authority = root.CreateSelfSigned(from, to);

        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new("CN=broker", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate = request.Create(authority, from, to, [1]);

        _folder.Write("authority.crt", authority.ExportCertificatePem());
        _folder.Write("broker.crt", certificate.ExportCertificatePem());
        _folder.Write("broker.key", key.ExportPkcs8PrivateKeyPem());
    }
}
