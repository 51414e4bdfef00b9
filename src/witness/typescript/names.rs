//! What the types are called: a shape's local name, made an identifier, with a number if another has it.

use hashbrown::{HashMap, HashSet};

use crate::schema::{DeclId, ExprKind, Goal, Schema};
use crate::text::words;

/// TypeScript's reserved words, the names of its own types, and the one global that the module uses.
const RESERVED: &str = "Omit any as await bigint boolean break case catch class const continue debugger default \
    delete do else enum export extends false finally for function globalThis if implements import in infer \
    instanceof interface intrinsic keyof let never new null number object package private protected public \
    readonly return static string super switch symbol this throw true try type typeof undefined unique unknown var \
    void while with yield";

pub(super) struct TypeNames {
    taken: HashSet<String>,
    decls: Vec<String>,
    /// A label that is extended stands for its heirs too, and then its own definition needs a second name.
    bases: HashMap<DeclId, String>,
    goals: HashMap<Goal, String>,
}

impl TypeNames {
    pub fn new(schema: &Schema) -> Self {
        let taken = RESERVED.split(' ').map(str::to_owned).collect();
        let mut names = Self { taken, decls: Vec::new(), bases: HashMap::new(), goals: HashMap::new() };
        names.decls = schema.decls.iter().map(|decl| names.fresh(&identifier(&decl.label))).collect();
        let covering = super::forms::covering_heirs(schema);
        for decl in schema.decl_ids() {
            let (name, written) = (names.of_decl(decl).to_owned(), &schema[decl]);
            let mut own = name.clone();
            if written.referent != written.definition {
                names.bind(schema.goal(written.referent), name.clone());
                if !covering.contains(&decl) {
                    own = names.fresh(&format!("{name}Base"));
                    names.bases.insert(decl, own.clone());
                }
            }
            if !matches!(schema[written.definition].kind, ExprKind::Ref(_) | ExprKind::Not(_)) {
                names.bind(schema.goal(written.definition), own);
            }
        }
        names
    }

    pub fn of_decl(&self, decl: DeclId) -> &str {
        &self.decls[decl.0 as usize]
    }

    pub fn of_base(&self, decl: DeclId) -> Option<&str> {
        self.bases.get(&decl).map(String::as_str)
    }

    pub fn of_goal(&self, goal: Goal) -> Option<&str> {
        self.goals.get(&goal).map(String::as_str)
    }

    pub fn bind(&mut self, goal: Goal, name: String) {
        self.goals.insert(goal, name);
    }

    /// `wanted`, or the first of `wanted_2`, `wanted_3` and so on that is free.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut names =
            [wanted.to_owned()].into_iter().chain((2..).map(|number| format!("{wanted}_{number}")));
        names.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }
}

fn identifier(label: &str) -> String {
    // Unicode has further letters, of which not all may be in an identifier.
    let is_letter = |c: char| {
        c.is_alphabetic()
            && matches!(c, 'A'..='\u{52F}' | '\u{3041}'..='\u{3096}' | '\u{30A1}'..='\u{30FA}' | '\u{4E00}'..='\u{9FA5}' | '\u{AC00}'..='\u{D7A3}')
    };
    let local = words::local_name(label.trim_end_matches(['/', '#']));
    let name: String =
        local
            .chars()
            .map(|c| {
                if is_letter(c) && !('\u{300}'..'\u{370}').contains(&c) || c.is_ascii_digit() {
                    c
                } else {
                    '_'
                }
            })
            .collect();
    if name.starts_with(|c: char| !c.is_ascii_digit()) { name } else { format!("_{name}") }
}
