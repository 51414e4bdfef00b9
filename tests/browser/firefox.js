// Firefox as a system installs it, driven over WebDriver BiDi, with its own network services turned off.
// Playwright needs its own build of Firefox, or commands that this one lacks.
import { execFileSync } from "node:child_process";
import puppeteer from "puppeteer-core";

const TURNED_OFF = [
  "app.normandy.enabled",
  "app.shield.optoutstudies.enabled",
  "app.update.auto",
  "browser.discovery.enabled",
  "browser.newtab.preload",
  "browser.newtabpage.enabled",
  "browser.region.update.enabled",
  "browser.safebrowsing.blockedURIs.enabled",
  "browser.safebrowsing.downloads.enabled",
  "browser.safebrowsing.malware.enabled",
  "browser.safebrowsing.phishing.enabled",
  "browser.safebrowsing.update.enabled",
  "browser.search.update",
  "browser.topsites.contile.enabled",
  "datareporting.healthreport.uploadEnabled",
  "datareporting.policy.dataSubmissionEnabled",
  "datareporting.usage.uploadEnabled",
  "dom.push.connection.enabled",
  "extensions.blocklist.enabled",
  "extensions.getAddons.cache.enabled",
  "extensions.systemAddon.update.enabled",
  "extensions.update.enabled",
  "identity.fxaccounts.enabled",
  "media.gmp-manager.updateEnabled",
  "messaging-system.rsexperimentloader.enabled",
  "network.captive-portal-service.enabled",
  "network.connectivity-service.enabled",
  "network.predictor.enabled",
  "network.prefetch-next",
  "network.proxy.allow_bypass",
  "network.proxy.failover_direct",
  "toolkit.telemetry.unified",
];

const PREFERENCES = {
  ...Object.fromEntries(TURNED_OFF.map((name) => [name, false])),
  "browser.region.network.url": "",
  "network.dns.disabled": true,
  "network.dns.disablePrefetch": true,
  // No DNS over HTTPS.
  "network.trr.mode": 5,
  // The one address for which remote settings fetch nothing.
  "services.settings.server": "data:,#remote-settings-dummy/v1",
};

/**
 * Starts the browser that the variable FIREFOX names, or else the `firefox-esr` on the path. Whatever it asks of
 * another machine all the same goes to the local server at `proxy`, and no further.
 */
export function launchFirefox(proxy) {
  const { hostname, port } = new URL(proxy);
  return puppeteer.launch({
    browser: "firefox",
    defaultViewport: { width: 1400, height: 900 },
    timeout: 120_000,
    executablePath:
      process.env.FIREFOX || execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim(),
    // Only with this does a release of Firefox let its remote settings be turned off.
    env: { ...process.env, MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1" },
    extraPrefsFirefox: {
      ...PREFERENCES,
      "network.proxy.type": 1,
      "network.proxy.http": hostname,
      "network.proxy.http_port": Number(port),
      "network.proxy.ssl": hostname,
      "network.proxy.ssl_port": Number(port),
    },
  });
}
