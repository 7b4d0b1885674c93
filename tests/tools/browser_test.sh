#!/usr/bin/env bash
# Has Chromium read the reports on a file whose names are markup.
source "$(dirname "$0")/shell_support.sh"
skip_without chromium

# The document as the browser has parsed it.
dom_of() {
  local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
    --disable-background-networking --disable-component-update --user-data-dir="$PWD/profile")
  ((EUID != 0)) || flags+=(--no-sandbox)
  chromium "${flags[@]}" --dump-dom "file://$PWD/$1" 2>/dev/null
}

# shows_markup_as_text PAGE TEXT...
shows_markup_as_text() {
  dom_of "$1" >dom
  ! grep -E '<(script|img|marquee|link|iframe)|<[^>]* (src|href)=' dom || fail "$1 has live markup"
  for text in '&lt;img src=x' "${@:2}"; do grep -qF "$text" dom || fail "$1 lacks $text"; done
}

cat >markup.twin <<'TWIN'
axiom «<img src=x onerror=alert(1)>» : Type
def «</pre><script>alert(2)</script>» : «<img src=x onerror=alert(1)>» → Prop :=
  fun («<marquee>» : «<img src=x onerror=alert(1)>») => ∀ (p : Prop), p
TWIN

exits_with 1 "$program" fuzz --from markup.twin --seed 1 --cases 40 --reduce-time 0 --out campaign \
  --against 'echo "</dd><script>alert(3)</script>"; exit 1' >/dev/null
shows_markup_as_text campaign/report.html '&lt;script&gt;alert(3)' '<details class="step"' '<svg' \
  'Reproduce' '<table'

echo 'def bad : «<img src=x onerror=alert(1)>» := Prop' >>markup.twin
exits_with 1 "$program" audit markup.twin --html audit.html >/dev/null
shows_markup_as_text audit.html 'The rule that fails'
