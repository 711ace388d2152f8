//! Lists after a flag, as people type them: with blanks after the commas, in quotation marks or not.

use std::ffi::OsString;

/// The arguments with each list as one argument. A list of warnings loses its blanks too.
pub(crate) fn tidy(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let (mut arguments, mut tidied) = (arguments.into_iter().peekable(), Vec::new());
    let is_value = |next: &OsString| next.to_str().is_some_and(|next| !next.starts_with('-'));
    while let Some(argument) = arguments.next_if(|argument| argument != "--") {
        let text = argument.to_str().unwrap_or_default();
        let (flag, attached) = text
            .split_once('=')
            .map_or((text, None), |(a, b)| (a, Some(b)));
        let mut next_value = || arguments.next_if(is_value)?.into_string().ok();
        let list = matches!(flag, "--set" | "--allow")
            .then(|| attached.map(str::to_owned).or_else(&mut next_value));
        let Some(mut list) = list.flatten() else {
            tidied.push(argument);
            continue;
        };
        while let Some(more) = list.ends_with(',').then(&mut next_value).flatten() {
            list += &more;
        }
        if flag == "--allow" {
            list = Vec::from_iter(list.split([',', ' ']).filter(|name| !name.is_empty())).join(",");
        }
        tidied.push(format!("{flag}={list}").into());
    }
    tidied.extend(arguments);
    tidied
}
