//! New names for classes, and for the texts that mention them (JVM specification 4.3, 4.7.9.1).

use super::Renames;
use crate::{Text, descriptor};

/// Type arguments nest no deeper in any signature that is worth changing.
const MAX_NESTING: usize = 256;

impl Renames {
    /// The new name for this internal name, which is the old one if no rule applies. The path of a
    /// resource in a jar moves with its package in the same way.
    ///
    /// ```
    /// let renames = classfile::Renames::default().package("a", "x/y").class("a/B", "C");
    /// assert_eq!(renames.new_name("a/b/logo.png"), "x/y/b/logo.png");
    /// assert_eq!(renames.new_name("a/B$Inner"), "C$Inner");
    /// ```
    pub fn new_name(&self, name: &str) -> String {
        let own_and_outer = [name.len()].into_iter().chain(name.rmatch_indices('$').map(|it| it.0));
        for end in own_and_outer.take_while(|_| !self.classes.is_empty()) {
            if let Some(new) = self.classes.get(&name[..end]) {
                return format!("{new}{}", &name[end..]);
            }
        }
        let (package, simple) = name.rsplit_once('/').unwrap_or(("", name));
        match self.new_package(package) {
            None => name.into(),
            Some(package) if package.is_empty() => simple.into(),
            Some(package) => format!("{package}/{simple}"),
        }
    }

    pub(super) fn new_package(&self, package: &str) -> Option<String> {
        let mut ends =
            [package.len()].into_iter().chain(package.rmatch_indices('/').map(|it| it.0));
        ends.find_map(|end| {
            let new =
                self.packages.get(&package[..end]).filter(|_| end > 0 || package.is_empty())?;
            Some(join(new, package[end..].trim_start_matches('/')))
        })
    }

    /// An internal name, or the descriptor of an array.
    pub(super) fn rename_class(&self, name: &mut Text) {
        if name.starts_with('[') {
            self.rename_types(name);
        } else if !name.is_empty() {
            replace(name, self.new_name(name));
        }
    }

    pub(super) fn rename_types(&self, descriptor: &mut Text) {
        let (mut new, mut rest) = (String::new(), &**descriptor);
        while let Some((before, after)) = rest.split_once('L')
            && let Some((class, after)) = after.split_once(';')
        {
            new.extend([before, "L", &self.new_name(class), ";"]);
            rest = after;
        }
        replace(descriptor, new + rest);
    }

    /// The JVM does not check signatures, so a malformed one is left as it is.
    pub(super) fn rename_signature(&self, signature: &mut Option<Text>) {
        let Some(old) = signature else { return };
        let mut copy = Signature { renames: self, rest: old, new: String::new() };
        if copy.whole().is_some() {
            let new = copy.new;
            replace(old, new);
        }
    }

    pub(super) fn rename_string(&self, text: &mut Text) {
        if !self.in_strings {
            return;
        }
        if descriptor::is_field_type(text) || descriptor::split_method(text).is_some() {
            return self.rename_types(text);
        }
        // `Class.forName` knows an array by its descriptor with dots.
        if text.starts_with('[') && descriptor::is_field_type(&text.replace('.', "/")) {
            let mut array = text.replace('.', "/").into();
            self.rename_types(&mut array);
            return replace(text, array.replace('/', "."));
        }
        let (root, path) = text.split_at(usize::from(text.starts_with('/')));
        // Any word could name a package, or a class in the unnamed one, so a word needs its own rule.
        let is_word = !path.contains(['/', '.']);
        if path.contains(char::is_whitespace) || is_word && !self.classes.contains_key(path) {
            return;
        }
        let has_dots = !path.contains('/') && root.is_empty();
        let old = if has_dots { path.replace('.', "/") } else { path.into() };
        let package = self.packages.get(&*old).filter(|_| !is_word);
        let new = package.map_or_else(|| self.new_name(&old), ToString::to_string);
        replace(text, if has_dots { new.replace('/', ".") } else { format!("{root}{new}") });
    }
}

fn join(package: &str, rest: &str) -> String {
    let slash = if package.is_empty() || rest.is_empty() { "" } else { "/" };
    [package, slash, rest].concat()
}

/// An unchanged name stays shared.
fn replace(old: &mut Text, new: String) {
    if **old != *new {
        *old = new.into();
    }
}

/// What follows `outer` and a `$` in `name`.
fn member_name<'a>(name: &'a str, outer: &str) -> Option<&'a str> {
    name.strip_prefix(outer)?.strip_prefix('$')
}

/// What the source would call the nested class `name`.
pub fn simple_name<'a>(name: &'a str, outer: Option<&str>) -> &'a str {
    let member = outer.and_then(|outer| member_name(name, outer));
    // The name of a local class has a number before it.
    let last = name.rsplit(['$', '/']).next().unwrap_or(name);
    member.unwrap_or(last.trim_start_matches(|first: char| first.is_ascii_digit()))
}

/// Copies a generic signature with new names. Each step gives `None` if it is malformed.
struct Signature<'a> {
    renames: &'a Renames,
    rest: &'a str,
    new: String,
}

impl<'a> Signature<'a> {
    fn whole(&mut self) -> Option<()> {
        if self.copy('<') {
            while !self.copy('>') {
                let parameter = self.until(&[':'])?;
                self.new += parameter;
                while self.copy(':') {
                    if self.rest.starts_with(['L', 'T', '[']) {
                        self.ty(0)?;
                    }
                }
            }
        }
        while !self.rest.is_empty() {
            if !"()^".chars().any(|mark| self.copy(mark)) {
                self.ty(0)?;
            }
        }
        Some(())
    }

    fn ty(&mut self, nesting: usize) -> Option<()> {
        while "[+-".chars().any(|mark| self.copy(mark)) {}
        if self.copy('T') {
            let variable = self.until(&[';'])?;
            self.new += variable;
        } else if self.copy('L') && nesting < MAX_NESTING {
            self.class(nesting)?;
        } else {
            return "BCDFIJSZV*".chars().any(|letter| self.copy(letter)).then_some(());
        }
        self.copy(';').then_some(())
    }

    /// Such as `a/Outer<TT;>.Inner`, which is the class `a/Outer$Inner`.
    fn class(&mut self, nesting: usize) -> Option<()> {
        let mut old = self.until(&['<', '.', ';'])?.to_owned();
        let mut new = self.renames.new_name(&old);
        let start = self.new.len();
        self.new += &new;
        loop {
            if self.copy('<') {
                while !self.copy('>') {
                    self.ty(nesting + 1)?;
                }
            }
            if !self.copy('.') {
                return Some(());
            }
            old = format!("{old}${}", self.until(&['<', '.', ';'])?);
            let outer = std::mem::replace(&mut new, self.renames.new_name(&old));
            if let Some(member) = member_name(&new, &outer) {
                self.new += member;
            } else {
                // Its name no longer goes on from the outer class's, so it must be given in full.
                self.new.replace_range(start.., &new);
            }
        }
    }

    /// Copies this character if it is next.
    fn copy(&mut self, wanted: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(wanted) else { return false };
        self.rest = rest;
        self.new.push(wanted);
        true
    }

    /// Skips what comes before the first of these characters, and gives it.
    fn until(&mut self, ends: &[char]) -> Option<&'a str> {
        let (name, rest) = self.rest.split_at(self.rest.find(ends)?);
        self.rest = rest;
        Some(name)
    }
}
