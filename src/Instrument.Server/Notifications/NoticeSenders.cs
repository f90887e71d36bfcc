using System.Net.Http.Json;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Core.Text;
using Instrument.Core.Time;
using Instrument.Server.Network;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace Instrument.Server.Notifications;

internal interface INoticeSender : IDisposable
{
    /// <summary>For messages about it; never a secret.</summary>
    string Name { get; }

    /// <summary>Throws if trying again may help.</summary>
    /// <returns>Null if it was taken; else why this message never will be.</returns>
    Task<string?> SendAsync(Notice notice, CancellationToken cancel);
}

internal sealed class WebhookSender(Uri address) : INoticeSender
{
    // A redirect would send the stand's alarms to a host that its file does not name.
    private readonly HttpClient _client = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = !address.IsLoopback,
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
    });

    public string Name => $"the webhook at {address.Authority}";

    public async Task<string?> SendAsync(Notice notice, CancellationToken cancel)
    {
        // Chat services take angle brackets for links and mentions.
        string text = notice.Text.Replace("<", "&lt;", StringComparison.Ordinal).Replace(">", "&gt;", StringComparison.Ordinal);
        using JsonContent json = JsonContent.Create(notice with { Text = text }, options: JsonStyle.Options);

        // With its length, since small receivers do not read chunks.
        await json.LoadIntoBufferAsync(cancel);
        using HttpRequestMessage request = new(HttpMethod.Post, address) { Content = json };
        using HttpResponseMessage response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        return (int)response.StatusCode switch
        {
            >= 200 and < 300 => null,
            (400 or 413 or 415 or 422) and var status => $"it answers {status}",
            var status => throw new IOException($"it answers {status}"),
        };
    }

    public void Dispose() => _client.Dispose();
}

internal sealed class MailSender(MailSettings settings) : INoticeSender
{
    private const int MaxSubject = 150;

    private readonly string? _password = settings.Username is null
        ? null
        : Secret.Read(settings.PasswordFile, MailSettings.PasswordVariable)
            ?? throw new InputException(
                $"notify: '{settings.Username}' has no password. Give 'passwordFile', or set {MailSettings.PasswordVariable}.");

    private readonly X509Certificate2Collection? _authority = settings.Authority is null ? null : PemFile.Certificates(settings.Authority);

    public string Name => $"the mail server {settings.Server.Authority}";

    public async Task<string?> SendAsync(Notice notice, CancellationToken cancel)
    {
        // A stand may have no way out to fetch a revocation list.
        using SmtpClient client = new() { CheckCertificateRevocation = false };
        if (_authority is not null)
        {
            client.ServerCertificateValidationCallback = (_, certificate, chain, errors) => IsTrusted(certificate, chain, errors);
        }

        (SecureSocketOptions security, int usualPort) = (settings.Server.Scheme, settings.UsesTls) switch
        {
            ("smtps", _) => (SecureSocketOptions.SslOnConnect, 465),
            (_, true) => (SecureSocketOptions.StartTls, 587),
            _ => (SecureSocketOptions.None, 25),
        };
        await client.ConnectAsync(settings.Server.IdnHost, settings.Server.Port > 0 ? settings.Server.Port : usualPort, security, cancel);
        if (settings.Username is not null)
        {
            await client.AuthenticateAsync(settings.Username, _password!, cancel);
        }

        try
        {
            using MimeMessage message = MessageOf(notice);
            await client.SendAsync(message, cancel);
            await client.DisconnectAsync(quit: true, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return null;
        }
        catch (SmtpCommandException refusal)
            when (refusal is { ErrorCode: SmtpErrorCode.MessageNotAccepted, StatusCode: >= (SmtpStatusCode)500 })
        {
            return refusal.Message;
        }
    }

    public void Dispose()
    {
        // Each message has a connection of its own.
    }

    private MimeMessage MessageOf(Notice notice)
    {
        string line = PlainText.OneLine(notice.Text);
        TextPart body = new("plain") { Text = $"{notice.Text}\n\nStand: {notice.Stand}\nTime: {Period.Format(notice.Time)}\n" };
        string subject = line.Length > MaxSubject ? $"{line[..MaxSubject]}…" : line;
        return new(InternetAddressList.Parse(settings.From), InternetAddressList.Parse(settings.To), subject, body)
        {
            Headers = { { "Auto-Submitted", "auto-generated" } },
        };
    }

    private bool IsTrusted(X509Certificate? certificate, X509Chain? offered, SslPolicyErrors errors)
    {
        if (certificate is not X509Certificate2 leaf || (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) != 0)
        {
            return false;
        }

        using X509Chain chain =
            new() { ChainPolicy = { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck } };
        chain.ChainPolicy.CustomTrustStore.AddRange(_authority!);
        chain.ChainPolicy.ExtraStore.AddRange(offered?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(leaf);
    }
}
