using System.Collections.Concurrent;
using PuppeteerSharp;

namespace ActorDecoder.Tests;

/// <summary>The system's Chromium, headless and shared by a test class. Nothing is downloaded.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const int PatienceMilliseconds = 120_000;

    private IBrowser browser;

    public async Task InitializeAsync()
    {
        string path = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { "chromium", "chromium-browser", "google-chrome" }
                .Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
        if (path is null)
            return;

        // The sandbox cannot start as root in a container. Without name resolution the browser itself stays offline too.
        browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = path,
            Headless = true,
            Timeout = PatienceMilliseconds,
            Args = ["--no-sandbox", "--disable-gpu", "--host-resolver-rules=\"MAP * ~NOTFOUND\""],
            DefaultViewport = new() { Width = 1400, Height = 1000 },
        });
    }

    /// <summary>
    /// Opens a file offline and drives it. Returns each console message, exception, dialog and request for anything else.
    /// </summary>
    public async Task<IReadOnlyCollection<string>> Visit(string file, Func<IPage, Task> drive)
    {
        Skip.If(browser is null, "install chromium to test the pages");
        string address = new Uri(file).AbsoluteUri;
        ConcurrentQueue<string> faults = [];
        await using var page = await browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = PatienceMilliseconds;
        page.Console += (_, e) => faults.Enqueue($"console: {e.Message.Text}");
        page.PageError += (_, e) => faults.Enqueue($"exception: {e.Message}");
        page.Dialog += async (_, e) =>
        {
            faults.Enqueue($"dialog: {e.Dialog.Message}");
            await e.Dialog.Dismiss();
        };
        page.Request += (_, e) =>
        {
            if (e.Request.Url != address && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal))
                faults.Enqueue($"request: {e.Request.Url}");
        };
        await page.SetOfflineModeAsync(true);
        await page.GoToAsync(address);
        await drive(page);
        return faults;
    }

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
    }
}
