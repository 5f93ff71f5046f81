//! What a pack holds: bags, lists, other packs, and files that are none of these.

use super::bag::{root_of, roots};
use super::content::{Content, in_pack_order};
use super::finding::{Finding, Problem};
use super::hidden_zip::is_hidden_zip;
use super::layout::last_part;
use super::list::is_list;
use super::pack::{HEAD, Pack, Packing};

pub(super) struct Survey<'a> {
    /// The bags' folders, as `bag::roots` gives them.
    pub roots: Vec<&'a str>,
    /// The members that are in no bag, but for folders.
    pub loose: Vec<usize>,
    /// Those of them that are checksum lists.
    pub lists: Vec<usize>,
    /// On those of them that may hold a bag, and cannot be read.
    pub unread: Vec<Finding>,
}

impl<'a> Survey<'a> {
    pub fn of(pack: &'a Pack) -> Self {
        let name = |at: usize| pack.members[at].name.as_str();
        let all = || pack.under("").iter().copied();
        let roots = roots(all().map(name));
        let is_loose =
            |&at: &usize| !pack.members[at].is_folder() && root_of(&roots, name(at)).is_none();
        let loose: Vec<usize> = all().filter(is_loose).collect();
        let look = |index: usize| {
            let (at, own) = (loose[index], last_part(name(loose[index])));
            let content = Content::Packed(pack, at);
            let head = content.head::<HEAD>().unwrap_or_default();
            // An office document is a ZIP too, and its extension says that it is no bag.
            let is_packed = match Packing::of(own, &head) {
                Some(Packing::Readable { .. }) => {
                    !own.contains('.') || Packing::of(own, &[]).is_some()
                }
                Some(Packing::Closed(_)) => true,
                None => is_hidden_zip(own, &head, &content),
            };
            let is_packed = is_packed && !own.starts_with("._");
            (is_packed, !is_packed && is_list(own, &head))
        };
        let looks = in_pack_order(loose.len(), |index| Some(loose[index]), look);
        let (mut lists, mut unread) = (Vec::new(), Vec::new());
        for (&at, (is_packed, is_list)) in loose.iter().zip(looks) {
            let cause = "a pack within a pack may hold a bag; unpack the outer one to verify it";
            unread.extend(is_packed.then(|| Finding::new(Problem::Unchecked, name(at), cause)));
            lists.extend(is_list.then_some(at));
        }
        Self { roots, loose, lists, unread }
    }
}
