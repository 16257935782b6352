export function EmbedCredit() {
  return (
    <a class="embed-credit" href={location.pathname + location.hash} target="_blank" rel="noopener">
      Open in Tropiscope
    </a>
  );
}
