//! Tests of reading transcripts in each layout, and of matching their keys to utterances.

use tropiscope::format::Transcripts;

/// Returns each utterance's transcript, or "-" if it has none, and the warnings.
fn read(names: &[&str], text: &str) -> (Vec<String>, String) {
    let names = Vec::from_iter(names.iter().map(|&name| name.into()));
    let Transcripts { words, warnings } = Transcripts::read(text.as_bytes(), &names).unwrap();
    let texts =
        words.iter().map(|words| words.as_ref().map_or("-".into(), |words| words.join(" ")));
    (texts.collect(), warnings.join("\n"))
}

const NAMES: [&str; 2] = ["out/u1.npy", "out/u2.npy"];

#[test]
fn every_keyed_layout_gives_the_same_words() {
    for text in [
        "u1 go, now\nu2 stop",
        "u1,go, now\nu2,stop",
        "u1: go, now\nu2\tstop",
        "go, now (u1)\nstop (u2)",
        "( u1 \"go, now\" )\n( u2 \"stop\" )",
        "u1 a/u1.flac 12.5 go, now\nu2 a/u2.flac 8 stop",
        "id,text,speaker\nu1,\"go, now\",s1\nu2,stop,s2",
        "My test set\n\nText;File;\n\"go,\nnow\";u1.WAV;\n;;\nstop;u2.WAV;",
        "wav_filename,wav_filesize,transcript\nC:\\a\\u1.wav,96,go, now\nC:\\a\\u2.wav,12,stop",
        "client_id\tpath\tsentence_id\tsentence\tage\nab\tu1.mp3\tcd\tgo, now\tforty or so\nab\tu2.mp3\tef\tstop\t",
        "path\tsentence\nu1\t\"go,\nnow\"\nu2\tstop",
        "path,prediction,reference\nu1,no no no,\"go, now\"\nu2,no,stop",
        "{\"audio_filepath\": \"/d/u1.wav\", \"duration\": 1.5, \"text\": \"go, now\"}\n{\"text\": \"stop\", \"pred_text\": \"no\", \"audio_filepath\": \"/d/u2.wav\"}",
        r#"[{"key": "u1", "txt": "go, now"}, {"key": "u2", "txt": "stop"}]"#,
        r#"{"u1": {"length": 2, "words": "go, now"}, "u2": {"length": 1, "words": "stop"}}"#,
        r#"{"u1": "go, now", "u2": "stop"}"#,
    ] {
        assert_eq!(
            read(&NAMES, text),
            (vec!["go, now".into(), "stop".into()], "".into()),
            "{text}"
        );
    }
    assert_eq!(read(&NAMES[..1], r#"{"audio_filepath": "u1.wav", "text": "go"}"#).0, ["go"]);
}

#[test]
fn without_a_header_the_column_with_the_most_text_is_taken_with_a_warning() {
    for (text, column) in [
        ("u1|\"Go 2|\"Go two\nu2|on\"|on\"", 3),
        ("u1\t\"Go two\t1.5\tann\nu2\ton\"\t0.5\tann", 2),
        ("7,s1,u1.wav,\"\"\"Go two\"\n8,s2,u2.wav,\"on\"\"\"", 4),
    ] {
        let (texts, warnings) = read(&NAMES, text);
        assert_eq!(texts, ["\"Go two", "on\""]);
        assert!(warnings.contains(&format!("from column {column}")), "{warnings}");
    }
    assert_eq!(read(&NAMES, "u1\tyes\tno\nu2\tno\tno").0, ["yes no", "no no"]);
}

#[test]
fn a_recognisers_output_and_other_utterances_records_are_no_transcripts() {
    let (texts, warnings) = read(&NAMES, "path,prediction\nu1,go\nu2,on");
    assert!(texts == ["-", "-"] && warnings.contains("no column of transcripts"), "{warnings}");
    assert_eq!(read(&NAMES, "id,speaker\nu1,ann\nu2,bob").0, ["-", "-"]);
    assert_eq!(read(&NAMES, "// Ours\n{\"u1\": null, \"u2\": \"on\"}").0, ["-", "on"]);
    let manifest = "{\"id\": \"a\", \"text\": \"go\"}\n{\"id\": \"b\", \"text\": \"on\"}";
    assert_eq!(read(&NAMES, manifest).0, ["-", "-"]);
    assert_eq!(read(&NAMES, r#"{"u1": "null", "u2": "eins"}"#).0, ["null", "eins"]);
    assert_eq!(read(&NAMES, "u1 either/u2").0, ["either/u2", "-"]);
}

#[test]
fn folders_tell_utterances_of_the_same_name_apart() {
    let names = ["set/s1/001.csv", "set/s2/001.csv", "set/s2/002.csv"];
    for key in ["S/001", "S/001.wav", "data/S/001.wav", "S\\001.flac", "S/wav/001.wav"] {
        let text = format!("{} on\n{} go", key.replace('S', "s2"), key.replace('S', "s1"));
        assert_eq!(read(&names, &text).0, ["go", "on", "-"], "{key}");
    }
    assert_eq!(read(&names, "s1/002 no\ns3/001 no").0, ["-", "-", "-"]);
    assert_eq!(read(&names, "s3/002 no\ns2/002 go").0, ["-", "-", "go"]);
    let (texts, warnings) = read(&names, "001 no\n002 go");
    assert!(texts == ["-", "-", "go"] && warnings.contains("fit several"), "{warnings}");
    assert_eq!(read(&["cafe\u{301}.npy", "b.npy"], "b on\ncafé.wav go").0, ["go", "on"]);
}

#[test]
fn lines_of_exact_names_and_words_read_back_exactly() {
    let names = ["a, take 1.csv", "a", "text", "{b}|c"];
    let texts = ["one, two, a", "\"so\" he said (text)", "text", ""];
    let lines = names.iter().zip(texts).map(|(name, text)| format!("{name}\t{text}\n"));
    assert_eq!(read(&names, &String::from_iter(lines)), (texts.map(Into::into).into(), "".into()));
}
