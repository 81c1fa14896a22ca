using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ActorDecoder.Actors;

/// <summary>The one certificate of a cluster. Each node proves that it holds the key, and accepts no other certificate.</summary>
internal static class ClusterCertificate
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1", ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    /// <summary>A new self-signed certificate and its private key, as the text of a PEM file.</summary>
    public static string CreatePem()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=actor-decoder", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension([new(ServerAuthentication), new(ClientAuthentication)], critical: false));
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(20));
        return $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    public static X509Certificate2 Load(string path) => Parse(InputFile.ReadText(path, Limits.ClusterFileBytes), path);

    public static X509Certificate2 Parse(string pem, string path)
    {
        try
        {
            // Windows cannot use a key for TLS that came straight from PEM.
            using var certificate = X509Certificate2.CreateFromPem(pem, pem);
            return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"{path}: expected a certificate and its private key in PEM, as `actor-decoder certificate` writes them", e);
        }
    }
}
