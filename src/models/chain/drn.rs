//! Storm's explicit format: sections that start with `@`, the last of which lists the states.

use std::fmt::Display;
use std::ops::Range;

use ratlift::Error;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::excerpt::Excerpt;
use super::{Chain, Rewards, State, Value};

/// Every `&'a str` here is a piece of the file's text, and so tells its own place.
struct Parser<'a> {
    file: &'a Excerpt,
    chain: Chain,
    has_type: bool,
    parameters: FxHashSet<&'a str>,
    /// By its text, or by the name of its placeholder.
    values: FxHashMap<&'a str, Value>,
    labels: FxHashMap<&'a str, usize>,
    /// The line that gives the number of states, and that number.
    stated_count: Option<(&'a str, usize)>,
    highest_target: Option<(usize, &'a str)>,
    has_action: bool,
}

pub(super) fn read(file: Excerpt) -> Result<Chain, Error> {
    let mut parser = Parser {
        file: &file,
        chain: Chain { file: file.clone(), ..Chain::default() },
        has_type: false,
        parameters: FxHashSet::default(),
        values: FxHashMap::default(),
        labels: FxHashMap::default(),
        stated_count: None,
        highest_target: None,
        has_action: false,
    };
    let lines = file.text().split(['\n', '\r']).map(str::trim);
    let mut section = "";
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with("//")) {
        if section == "@model" {
            parser.model_line(line)?;
        } else if line.starts_with('@') {
            let (name, rest) =
                line.split_at(line.find(|c: char| c == ':' || c.is_whitespace()).unwrap_or(line.len()));
            section = name;
            let rest = rest.trim_start().trim_start_matches(':').trim_start();
            (!rest.is_empty()).then(|| parser.header_line(section, rest)).transpose()?;
        } else {
            parser.header_line(section, line)?;
        }
    }
    parser.finish()
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    (word, rest.trim_start())
}

/// The expression at the start of `text`, and the rest. Spaces within it stand in brackets or beside an operator.
fn first_expression(text: &str) -> (&str, &str) {
    let (mut depth, operators) = (0_isize, ['+', '-', '*', '/', '^']);
    let end = text.char_indices().find(|&(place, c)| {
        depth += isize::from(c == '(') - isize::from(c == ')');
        let is_joined = || {
            text[..place].trim_end().ends_with(operators) || text[place..].trim_start().starts_with(operators)
        };
        let is_first_space = c.is_whitespace() && !text[..place].ends_with(char::is_whitespace);
        depth <= 0 && is_first_space && !is_joined()
    });
    let (expression, rest) = text.split_at(end.map_or(text.len(), |end| end.0));
    (expression, rest.trim_start())
}

impl<'a> Parser<'a> {
    fn span(&self, piece: &'a str) -> Range<usize> {
        let start = piece.as_ptr().addr() - self.file.text().as_ptr().addr();
        start..start + piece.len()
    }

    fn error(&self, piece: &'a str, message: impl Display) -> Error {
        self.file.part(self.span(piece)).error(message)
    }

    fn number(&self, word: &'a str) -> Result<usize, Error> {
        word.parse().map_err(|_| self.error(word, "expected a whole number"))
    }

    fn header_line(&mut self, section: &'a str, line: &'a str) -> Result<(), Error> {
        match section {
            "@type" => {
                (self.has_type, self.chain.is_continuous) = (true, line.eq_ignore_ascii_case("CTMC"));
                if !self.chain.is_continuous && !line.eq_ignore_ascii_case("DTMC") {
                    let cause = "only a DTMC or a CTMC has one formula; where there are choices, as in an MDP, the best depends on the parameters";
                    return Err(
                        self.error(line, format_args!("this type of model is not supported: {cause}"))
                    );
                }
            }
            "@value_type" if line.contains("interval") => {
                return Err(self.error(line, "intervals are not supported; give each transition one value"));
            }
            "@value_type" | "@nr_choices" => {}
            "@parameters" => self.parameters.extend(line.split_whitespace()),
            "@placeholders" => {
                let (name, text) =
                    line.split_once(':').ok_or_else(|| self.error(line, "expected `$NAME : VALUE`"))?;
                let (name, value) = (name.trim_end(), self.value(text.trim_start())?);
                if !name.starts_with('$') || self.values.insert(name, value).is_some() {
                    return Err(self.error(name, "expected a new placeholder, such as `$0`"));
                }
            }
            "@reward_models" => {
                let model = |name: &str| Rewards { name: name.into(), earned: Vec::new() };
                self.chain.rewards.extend(line.split_whitespace().map(model));
            }
            "@nr_states" => self.stated_count = Some((line, self.number(line)?)),
            "" => {
                return Err(
                    self.error(line, "expected `@type:`, with which a chain in Storm's .drn format starts")
                );
            }
            _ => return Err(self.error(section, "unknown section")),
        }
        Ok(())
    }

    fn value(&mut self, text: &'a str) -> Result<Value, Error> {
        if let Some(&value) = self.values.get(text) {
            return Ok(value);
        } else if text.starts_with('$') {
            return Err(self.error(text, "this placeholder is not defined"));
        }
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let is_name = |word: &str| word.starts_with(|c: char| !c.is_ascii_digit());
        if let Some(name) = words.find(|word| is_name(word) && !self.parameters.contains(word)) {
            return Err(self.error(name, "this name is not among the `@parameters`"));
        }
        self.values.insert(text, self.chain.values.len());
        self.chain.values.push(self.span(text));
        Ok(self.chain.values.len() - 1)
    }

    fn model_line(&mut self, line: &'a str) -> Result<(), Error> {
        if let Some(rest) = line.strip_prefix("state") {
            self.state(line, rest.trim_start())
        } else if self.chain.states.is_empty() {
            Err(self.error(line, "expected `state 0`"))
        } else if let Some(rest) = line.strip_prefix("action") {
            if std::mem::replace(&mut self.has_action, true) {
                return Err(self.error(line, "a second action makes this an MDP, which has no one formula"));
            }
            self.rewards(first_word(rest.trim_start()).1, 1).and_then(|rest| match rest {
                "" => Ok(()),
                _ => Err(self.error(rest, "expected rewards in brackets, or the end of the line")),
            })
        } else {
            let expected =
                || self.error(line, "expected a state, an action, or a transition such as `3 : 1/2`");
            let (target, text) = line.split_once(':').ok_or_else(expected)?;
            let transition = (self.number(target.trim_end())?, self.value(text.trim_start())?);
            if self.highest_target.is_none_or(|highest| highest.0 < transition.0) {
                self.highest_target = Some((transition.0, line));
            }
            self.chain.transitions.push(transition);
            self.chain.states.last_mut().into_iter().for_each(|state| state.transitions.end += 1);
            Ok(())
        }
    }

    /// Reads `NUMBER !EXIT_RATE [REWARDS] LABELS`, where only the first must be there.
    fn state(&mut self, line: &'a str, text: &'a str) -> Result<(), Error> {
        let ((number, mut rest), state) = (first_word(text), self.chain.states.len());
        if self.number(number)? != state {
            return Err(
                self.error(number, format_args!("expected state {state}, since states come in order"))
            );
        }
        let mut exit_rate = None;
        if let Some(after) = rest.strip_prefix('!') {
            let (rate, after) = first_expression(after.trim_start());
            (exit_rate, rest) = (Some(self.value(rate)?), after);
        }
        let first = self.chain.transitions.len();
        self.chain.states.push(State { line: self.span(line), transitions: first..first, exit_rate });
        self.chain.rewards.iter_mut().for_each(|model| model.earned.push([None; 2]));
        (self.has_action, rest) = (false, self.rewards(rest, 0)?);
        while !rest.is_empty() {
            let (label, after) = match rest.strip_prefix('"') {
                Some(quoted) => {
                    quoted.split_once('"').ok_or_else(|| self.error(rest, "this quote is not closed"))?
                }
                None => first_word(rest),
            };
            let labels = &mut self.chain.labels;
            let place = *self.labels.entry(label).or_insert(labels.len());
            labels.extend((place == labels.len()).then(|| (label.into(), Vec::new())));
            labels[place].1.push(state);
            rest = after.trim_start();
        }
        Ok(())
    }

    /// Takes any list of rewards off the start of `text`. `kind` is their place in [`Rewards::earned`].
    fn rewards(&mut self, text: &'a str, kind: usize) -> Result<&'a str, Error> {
        let Some(list) = text.strip_prefix('[') else { return Ok(text) };
        let (list, rest) =
            list.split_once(']').ok_or_else(|| self.error(text, "this bracket is not closed"))?;
        let state = self.chain.states.len() - 1;
        // The line that names a model without a name is blank.
        if self.chain.rewards.is_empty() {
            self.chain.rewards.push(Rewards { name: String::new(), earned: vec![[None; 2]; state + 1] });
        }
        let models = self.chain.rewards.len();
        if list.split(',').count() != models {
            return Err(self.error(
                list,
                format_args!("expected one reward for each model, of which there are {models}"),
            ));
        }
        for (model, text) in list.split(',').enumerate() {
            self.chain.rewards[model].earned[state][kind] = Some(self.value(text.trim())?);
        }
        Ok(rest.trim_start())
    }

    fn finish(mut self) -> Result<Chain, Error> {
        let (count, text) = (self.chain.states.len(), self.file.text());
        let at_end = |message| self.error(&text[text.trim_end().len()..], message);
        let (true, Some((line, stated))) = (self.has_type, self.stated_count) else {
            return Err(at_end("a chain in Storm's .drn format needs `@type:`, `@nr_states` and `@model`"));
        };
        if stated != count {
            return Err(self.error(line, format_args!("the file lists {count} states; is it cut short?")));
        } else if let Some((target, line)) = self.highest_target.filter(|highest| highest.0 >= count) {
            return Err(self.error(line, format_args!("there is no state {target}")));
        }
        let mut initial =
            self.labels.get("init").map_or(Vec::new(), |&place| self.chain.labels[place].1.clone());
        initial.dedup();
        match initial[..] {
            [] => return Err(at_end("no state has the label `init`")),
            [state] => self.chain.initial = state,
            [first, second, ..] => {
                let message = format!(
                    "there are several initial states; leave the label `init` on one, such as state {first}"
                );
                return Err(self.chain.error_at(second, message));
            }
        }
        Ok(self.chain)
    }
}
