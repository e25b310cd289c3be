//! Puts new output into a block, and leaves every other byte of the page as it is.

use std::fs;
use std::path::Path;

use crosscheck_common::atomic;
use crosscheck_data::__private::encoding;

use super::block::Block;
use super::error::ConsoleError;
use super::page::{self, CONSOLE};
use crate::support::error::Result;

/// For each step of a block, the lines that should follow its command, or `None` to keep those there.
pub(super) type Outputs = [Option<Vec<String>>];

/// Rewrites the page on disk. `lock` is a file on which the run's processes take turns.
pub(super) fn write(block: &Block, outputs: &Outputs, lock: &Path) -> Result<()> {
    let lock = crosscheck_common::system::lock_file(lock)?;
    lock.lock()?;
    let bytes = fs::read(&block.path)?;
    let page = encoding::decode(&bytes, None)?;
    let text = updated(&page.text, &block.fenced.name, &block.fenced.text, outputs)?;
    let bytes = page.encoding.encode(&text, page.bom)?;
    atomic::write(&block.path, bytes).map_err(Into::into)
}

/// Other cases may have moved the block since it was read, so it is found again by its name.
fn updated(page: &str, name: &str, old_text: &str, outputs: &Outputs) -> Result<String> {
    let blocks = page::blocks(page, CONSOLE)?;
    let block = blocks.iter().find(|block| block.name == name && block.text == old_text);
    let steps = block.ok_or(ConsoleError::Changed)?.steps()?;
    let mut lines: Vec<String> = page.split_inclusive('\n').map(str::to_owned).collect();
    for (step, output) in steps.iter().zip(outputs).rev() {
        let Some(output) = output else { continue };
        let command = &mut lines[step.line - 1];
        if !command.ends_with('\n') {
            command.push('\n');
        }
        // The indent of a list item, or the `>` of a quotation.
        let margin = command[..command.find('$').unwrap_or(0)].to_owned();
        let end = if command.ends_with("\r\n") { "\r\n" } else { "\n" };
        let new = output.iter().map(|line| format!("{}{end}", format!("{margin}{line}").trim_end()));
        lines.splice(step.written_at.start - 1..step.written_at.end - 1, new);
    }
    Ok(lines.concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn update(page: &str, outputs: &[Option<&str>]) -> String {
        let block = page::blocks(page, CONSOLE).unwrap().pop().unwrap();
        let lines = |text: &str| text.lines().map(str::to_owned).collect();
        let outputs: Vec<_> = outputs.iter().map(|output| output.map(lines)).collect();
        updated(page, &block.name, &block.text, &outputs).unwrap()
    }

    #[test]
    fn only_the_output_of_the_changed_commands_is_touched() {
        let page = "text  \n```console\n$ a\nold \n\n$ b\n\nold\n[exit status 1]\n\n$ c\n```\nend";
        let expected = "text  \n```console\n$ a\nold \n\n$ b\n\nnew\nnewer\n\n$ c\nadded\n```\nend";
        assert_eq!(update(page, &[None, Some("new\nnewer"), Some("added")]), expected);
    }

    #[test]
    fn margins_and_line_ends_are_kept() {
        let page = "> - ```console\r\n>   $ a\r\n>   old\r\n>   ```\r\n";
        assert_eq!(
            update(page, &[Some("x\n\n y")]),
            "> - ```console\r\n>   $ a\r\n>   x\r\n>\r\n>    y\r\n>   ```\r\n"
        );
    }

    #[test]
    fn a_block_that_was_edited_meanwhile_is_left_alone() {
        let error =
            updated("```console\n$ b\n```\n", "top", "$ a\n", &[Some(Vec::new())]).unwrap_err().to_string();
        assert_eq!(error, "the block changed while it ran");
    }
}
