//! Unicode normalisation. In wasm it calls JavaScript's `String.normalize`, so that the page need
//! not download the Unicode tables.

/// A Unicode normal form.
#[derive(Clone, Copy)]
pub(crate) enum Form {
    /// NFC, in which `é` is one character.
    Composed,
    /// NFD, in which `é` is a letter followed by a combining accent.
    Decomposed,
}

/// Returns `text` in the given normal form.
pub(crate) fn normalised(text: &str, form: Form) -> String {
    if text.is_ascii() { text.into() } else { normalise_non_ascii(text, form) }
}

#[cfg(target_arch = "wasm32")]
fn normalise_non_ascii(text: &str, form: Form) -> String {
    let name = match form {
        Form::Composed => "NFC",
        Form::Decomposed => "NFD",
    };
    js_sys::JsString::from(text).normalize(name).into()
}

#[cfg(not(target_arch = "wasm32"))]
fn normalise_non_ascii(text: &str, form: Form) -> String {
    use unicode_normalization::UnicodeNormalization;
    match form {
        Form::Composed => text.nfc().collect(),
        Form::Decomposed => text.nfd().collect(),
    }
}
