// The link that replaces the header when the page is embedded in another site.

/** Shows a link to the full page. The URL keeps the workspace (its hash) but not `?embed=`. */
export function EmbedCredit() {
  return (
    <a class="embed-credit" href={location.pathname + location.hash} target="_blank" rel="noopener">
      Open in Tropiscope
    </a>
  );
}
