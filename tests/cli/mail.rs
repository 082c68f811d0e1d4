//! Messages, their attachments, and mailboxes.

use base64::prelude::*;

use crate::support::documents::*;
use crate::support::*;

pub fn mail(kind: &str, parts: &[(&str, &[u8])]) -> String {
    let part = |(headers, body): &(&str, &[u8])| {
        format!("--cut\r\n{headers}\r\nContent-Transfer-Encoding: base64\r\n\r\n{}\r\n", BASE64_STANDARD.encode(body))
    };
    let head = format!(
        "From: jo@school.example\r\nMIME-Version: 1.0\r\nContent-Type: multipart/{kind};\r\n boundary=cut\r\n\r\n"
    );
    head + &parts.iter().map(part).collect::<String>() + "--cut--\r\n"
}

const FILE: &str = "Content-Type: application/octet-stream\r\nContent-Disposition: attachment; filename=a";

#[test]
fn mail_is_its_body_and_its_attachments() {
    let (essay, bundle) =
        (docx(&format!("<w:p>{}</w:p>", run("", "Two."))), zip(&[("a.txt", "Three."), (".hidden", "no")]));
    let message = mail(
        "mixed",
        &[
            ("Content-Type: text/plain; charset=koi8-r", b"\xC4\xC1"),
            (FILE, &essay),
            (FILE, &bundle),
            (FILE, &[0, 1, 2, 3]),
        ],
    );
    assert_eq!(text_of("a.eml", &message), "да Two. Three.");
    assert_eq!(flags("a.eml", &message), ["only partly read: an attachment was not read (binary file)"]);

    let page = mail(
        "related",
        &[("Content-Type: text/html", b"<p>One<script>no</script>"), ("Content-Type: text/css", b"no{}")],
    );
    assert_eq!(text_of("a.doc", page), "One");
    let memo = "From: Jo\nTo: Li\nSubject: Trains\n\nOne.";
    assert_eq!(text_of("a.txt", memo), "From: Jo To: Li Subject: Trains One.");
}

#[test]
fn attachments_nest_only_so_deep() {
    let wrap = |inner: String, _| mail("mixed", &[("Content-Type: text/plain", b"Layer."), (FILE, inner.as_bytes())]);
    assert!(flags("a.eml", (0..8).fold("Core.".into(), wrap))[0].contains("the limit is 5 documents"));

    let forward = |inner: String, _| mail("mixed", &[(FILE, inner.as_bytes())]);
    let folder = Folder::pair((0..8).fold("Core.".into(), forward), "");
    folder.run("text a.txt").fails_with("a.txt: too large: the limit is 5 documents");
}

#[test]
fn a_text_without_a_true_charset_is_guessed_like_a_file() {
    let text = "Пчёлы зимуют не так, как большинство насекомых. Они не впадают в спячку, а собираются в плотный клуб.";
    let utf_16: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = encoding_rs::WINDOWS_1251.encode(text).0;
    for (charset, bytes) in [("", &legacy[..]), ("", &utf_16), ("; charset=iso-8859-1", &utf_16)] {
        for disposition in ["inline", "attachment; filename=a.txt"] {
            let headers = format!("Content-Type: text/plain{charset}\r\nContent-Disposition: {disposition}");
            assert_eq!(text_of("a.eml", mail("mixed", &[(&headers, bytes)])), text, "{headers}");
        }
    }
}

#[test]
fn an_attachment_beside_a_pages_pictures_is_read() {
    let logo = "Content-Type: image/png; name=logo.png\r\nContent-ID: <logo>";
    let message = mail("related", &[("Content-Type: text/html", b"<p>One"), (logo, b"\0\0"), (FILE, b"Two.")]);
    assert_eq!(text_of("a.eml", &message), "One Two.");
    assert!(flags("a.eml", message.replace("VHdvLg==", &BASE64_STANDARD.encode(SENTENCE))).is_empty());
}

#[test]
fn each_message_of_a_mailbox_is_a_document() {
    let message =
        |body: &str| format!("From jo@school.example Mon Mar  2 10:00:00 2026\nFrom: jo\nSubject: No\n\n{body}\n\n");
    let (first, second) = (prose(1, 30), prose(2, 30));
    assert_eq!(text_of("saved.eml", message(&first)), first);

    let third = format!("{}\n>From here\nFrom 10:00 on\nit rained", prose(3, 30));
    let mailbox = [&first, &second, &third].map(|body| message(body)).concat();
    for mailbox in [mailbox.replace('\n', "\r\n"), mailbox] {
        let folder = Folder::new();
        let report = folder.write("Inbox", mailbox).write("letter.txt", &second).report("scan .");
        assert_eq!(
            (pair_names(&report), list(&report["documents"]).len()),
            (vec!["Inbox/message 2.eml letter.txt".into()], 4)
        );
        let text = folder.command("text").arg("Inbox/message 3.eml").output().unwrap().stdout;
        assert!(String::from_utf8(text).unwrap().contains("\nFrom here\nFrom 10:00 on\nit rained"));
    }
}
