//! One system from any number of files, of which only a few pieces are in memory.

use std::path::Path;

use super::draft::{Draft, ReadOptions};
use super::layouts::kira;
use crate::Error;
use crate::tape::Node;
use crate::text::TextError;
use crate::text::diagnostic::Span;
use crate::text::file::{TextFile, files_at, unreadable};
use crate::text::sources::Sources;
use crate::workers::Workers;

/// A draft, and how many of its nodes and rows come from text that has been released.
struct Files {
    draft: Draft,
    workers: Workers,
    old_nodes: usize,
    old_rows: usize,
}

impl Draft {
    /// Reads the `open` files and then those at `paths` as equations.
    pub(crate) fn of_files(
        options: &ReadOptions,
        open: Vec<TextFile>,
        paths: &[&Path],
    ) -> Result<Self, Error> {
        let mut files = Files {
            draft: Self::of_system(options, Sources::default())?,
            workers: Workers::new(options.threads),
            old_nodes: 0,
            old_rows: 0,
        };
        for file in open {
            files.release()?;
            files.read(file)?;
        }
        for path in paths {
            for path in files_at(path)? {
                files.release()?;
                files.read(TextFile::open(Some(&path)).map_err(|error| unreadable(&path, &error))?)?;
            }
        }
        Ok(files.draft)
    }
}

impl Files {
    fn read(&mut self, file: TextFile) -> Result<(), Error> {
        self.draft.sources.start_file(file.name.clone());
        let (mut length, mut hasher) = (0, crc32fast::Hasher::new());
        let mut count = |piece: &String| {
            hasher.update(piece.as_bytes());
            length += piece.len() as u64;
        };
        if file.has_more() && kira::is_meant(&self.draft.builder, file.start()) {
            // The next piece is unpacked while one is parsed.
            let pieces = file.pieces().map(|piece| piece.inspect(&mut count));
            self.workers.clone().ahead(pieces, u64::MAX, |next| self.read_pieces(next))?;
        } else {
            let span = self.draft.sources.add_piece(file.into_text().inspect(count)?)?;
            // Kira writes a file for each sector, whether it has equations or not.
            if !kira::is_empty(&self.draft.sources.text[span.clone()]) {
                self.draft.read_equations(span)?;
            }
        }
        self.draft.checksums.push((length, hasher.finalize()));
        Ok(())
    }

    fn read_pieces(&mut self, next: &dyn Fn() -> Option<Result<String, TextError>>) -> Result<(), Error> {
        for (index, piece) in std::iter::from_fn(next).enumerate() {
            if index > 0 {
                self.release()?;
            }
            let Draft { builder, sources, .. } = &mut self.draft;
            let span = sources.add_piece(piece?)?;
            kira::read(builder, &sources.text, span).map_err(|fault| sources.error(fault))?;
        }
        Ok(())
    }

    /// Drops the piece that was read last, but keeps each place in it that a later message could name. Fails
    /// if there is no room for another piece.
    fn release(&mut self) -> Result<(), Error> {
        let Draft { builder, sources, .. } = &mut self.draft;
        let mut divisors = Vec::new();
        for node in &mut builder.nodes.graph.nodes_mut()[self.old_nodes..] {
            if let Node::Power { exponent: ..0, place, .. } = node {
                divisors.push((place.start as usize..place.end as usize, place));
            }
        }
        let spans: Vec<&mut Span> = (divisors.iter_mut().map(|divisor| &mut divisor.0))
            .chain(builder.symbols.all.iter_mut().map(|symbol| &mut symbol.first_seen))
            .chain(&mut builder.symbols.doubtful_exponent)
            .chain(builder.generators.calls.iter_mut().map(|(call, _)| &mut call.span))
            .chain(builder.notes.spans())
            .collect();
        sources.release(spans, &mut builder.linear.starts[self.old_rows..]);
        divisors.into_iter().for_each(|(span, place)| *place = span.start as u32..span.end as u32);
        (self.old_nodes, self.old_rows) = (builder.nodes.len(), builder.linear.starts.len());

        // Each list may double while the next piece is read, and a failed allocation would end the process.
        let bytes = builder.linear.rows.bytes()
            + builder.linear.names.bytes()
            + size_of_val(&builder.linear.starts[..])
            + size_of_val(builder.nodes.graph.nodes());
        if std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(2 * bytes).is_err() {
            let message = format!("there is not enough memory for more than {} equations", self.old_rows);
            return Err(TextError::bare(message).into());
        }
        self.draft.check_size()
    }
}
