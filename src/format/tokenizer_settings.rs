//! Reads the settings of a Hugging Face tokenizer, from `tokenizer_config.json` or
//! `special_tokens_map.json`.

use super::json::{Document, Value};

/// The settings that bear on a CTC vocabulary.
#[derive(Default)]
pub(crate) struct TokenizerSettings {
    /// The padding token, which is the CTC blank.
    pub pad_token: Option<String>,
    /// The token that stands for a space.
    pub word_delimiter: Option<String>,
    /// The language to take from a vocabulary that has several.
    pub language: Option<String>,
}

impl TokenizerSettings {
    /// Returns the settings in a text, or `None` if it is no JSON object.
    pub fn read(text: &str) -> Option<Self> {
        fn field<'a>(object: &Value<'a>, key: &str) -> Option<Value<'a>> {
            Some(object.entries()?.into_iter().find(|(name, _)| name == key)?.1)
        }
        let document = Document::new(text).ok()?;
        let root = document.root().ok()?;
        // Newer tokenizers write a token as an object whose `content` is its text.
        let setting = |key| {
            let value = field(&root, key)?;
            field(&value, "content").unwrap_or(value).text().filter(|text| text != "null")
        };
        Some(Self {
            pad_token: setting("pad_token"),
            word_delimiter: setting("word_delimiter_token"),
            language: setting("target_lang"),
        })
    }
}
