//! Names that are not Unicode. Nothing in a pack says which code page they are in.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, GBK, IBM866, SHIFT_JIS, UTF_8};
use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

/// The upper halves of the DOS code pages 437, 850 and 852, in which Windows writes a ZIP's names.
const DOS_PAGES: [&str; 3] = [
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
     └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐\
     └┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{ad}˝˛ˇ˘§÷¸°¨˙űŘř■\u{a0}",
];

fn in_dos_page(bytes: &[u8], page: &str) -> String {
    let glyph = |&byte: &u8| match byte.checked_sub(0x80) {
        Some(upper) => page.chars().nth(upper.into()).unwrap_or(char::REPLACEMENT_CHARACTER),
        None => byte.into(),
    };
    bytes.iter().map(glyph).collect()
}

/// What ZIP's specification lays down (APPNOTE.TXT, appendix D).
pub(super) fn in_page_437(bytes: &[u8]) -> String {
    in_dos_page(bytes, DOS_PAGES[0])
}

/// All that the name is likely to have been.
pub(in crate::archive) fn readings(bytes: &[u8]) -> impl Iterator<Item = String> {
    let others =
        [WINDOWS_1252, IBM866, WINDOWS_1250, WINDOWS_1251, SHIFT_JIS, GBK, BIG5, EUC_KR, UTF_8];
    let others = others.map(|page| page.decode_without_bom_handling(bytes).0.into_owned());
    let all = DOS_PAGES.map(|page| in_dos_page(bytes, page)).into_iter().chain(others);
    all.map(|name| name.replace('\\', "/").trim_start_matches("./").to_owned())
}

/// What is not UTF-8 is taken for Windows-1252, in which every byte is a character.
pub(in crate::archive) fn spell(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Into::into)
}
