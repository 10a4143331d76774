//! The open project with its history, its prepared plan and its run.

use std::sync::Arc;

use muster::internal::{Edit, Files, History, Reach, Replay, Site};
use muster::{Project, Run};

use crate::boundary::Refusal;
use crate::preparing::Preparer;

/// The memory that a run may keep for winding back.
const REPLAY_BYTES: usize = 128 << 20;

type HistoryStep = fn(&mut History, &Project) -> Option<Project>;

/// The open project, with its history and its run. Every method that fails leaves them as they
/// were.
pub struct Workspace {
    project: Project,
    site: Arc<Site>,
    /// The run; `None` while editing, and while the site has a blocking error.
    replay: Option<Replay>,
    is_editing: bool,
    history: History,
    /// Whether the last change was to the tracing, whose slider makes many for one gesture.
    was_tracing: bool,
    /// How far the last change reached.
    reach: Reach,
}

impl Workspace {
    /// A drawing opens for editing, and so does a project that cannot run, if the user insists.
    pub fn new(project: &Project, insist: bool, preparer: &mut Preparer) -> Result<Self, Refusal> {
        let site = preparer.site(project, false, None)?;
        check_runnable(&site, insist || project.is_plain_drawing())?;
        let is_editing = site.blocking_error.is_some() || project.is_plain_drawing();
        let mut workspace = Self {
            project: project.clone(),
            site,
            replay: None,
            is_editing,
            history: History::default(),
            was_tracing: false,
            reach: Reach::Run,
        };
        workspace.restart();
        Ok(workspace)
    }

    pub fn set(
        &mut self,
        key: &str,
        value: &str,
        insist: bool,
        preparer: &mut Preparer,
    ) -> Result<(), Refusal> {
        let mut project = self.project.clone();
        project.set(key, value)?;
        let site = self.site_for(&project, preparer)?;
        check_runnable(&site, insist || self.replay.is_none())?;
        self.history.remember(&self.project);
        self.adopt(project, site);
        Ok(())
    }

    pub fn add_floor(&mut self, floor: &Project, preparer: &mut Preparer) -> Result<(), Refusal> {
        let mut project = self.project.clone();
        project.add_floor(floor)?;
        let site = preparer.site(&project, self.is_editing, None)?;
        self.history.remember(&self.project);
        self.adopt(project, site);
        Ok(())
    }

    /// The first fire is lined up with the walls. A later one takes its place.
    pub fn add_fire(&mut self, files: &Files, preparer: &mut Preparer) -> Result<(), Refusal> {
        let mut project = self.project.clone();
        files.add_fire_to(&mut project)?;
        let mut site = self.site_for(&project, preparer)?;
        if self.project.fire().is_none()
            && let Some([x, y]) = site.best_fire_origin(project.scenario(), project.pictures())
        {
            project.set("fire.origin", &format!("[{x}, {y}]"))?;
            site = preparer.site(&project, self.is_editing, Some(&site))?;
        }
        self.history.remember(&self.project);
        self.adopt(project, site);
        Ok(())
    }

    /// Puts a new revision of the plan in place of the old, for review. It can be undone.
    pub fn revise(&mut self, new: &Project, preparer: &mut Preparer) -> Result<(), Refusal> {
        let project = self.project.revised_by(new)?;
        let site = preparer.site(&project, true, None)?;
        self.history.remember(&self.project);
        self.is_editing = true;
        self.adopt(project, site);
        self.restart();
        Ok(())
    }

    pub fn edit(
        &mut self,
        floor: usize,
        edit: &Edit,
        preparer: &mut Preparer,
    ) -> Result<(), Refusal> {
        let mut project = self.project.clone();
        project.edit(floor, edit)?;
        let site = self.site_for(&project, preparer)?;
        let is_tracing = matches!(edit, Edit::Trace { .. });
        if !(is_tracing && self.was_tracing) {
            self.history.remember(&self.project);
        }
        self.adopt(project, site);
        self.was_tracing = is_tracing;
        Ok(())
    }

    pub fn undo(&mut self, preparer: &mut Preparer) -> Result<(), Refusal> {
        self.move_in_history(History::undo, History::redo, preparer)
    }

    pub fn redo(&mut self, preparer: &mut Preparer) -> Result<(), Refusal> {
        self.move_in_history(History::redo, History::undo, preparer)
    }

    /// `reverse` puts the history back if the project that `step` gives cannot be prepared.
    fn move_in_history(
        &mut self,
        step: HistoryStep,
        reverse: HistoryStep,
        preparer: &mut Preparer,
    ) -> Result<(), Refusal> {
        let Some(project) = step(&mut self.history, &self.project) else { return Ok(()) };
        let site = self.site_for(&project, preparer);
        let site = site.inspect_err(|_| drop(reverse(&mut self.history, &project)))?;
        self.adopt(project, site);
        Ok(())
    }

    pub fn set_editing(
        &mut self,
        is_editing: bool,
        preparer: &mut Preparer,
    ) -> Result<(), Refusal> {
        if self.is_editing && !is_editing {
            self.site = preparer.site(&self.project, false, Some(&self.site))?;
        }
        self.is_editing = is_editing;
        self.reach = Reach::Run;
        self.restart();
        Ok(())
    }

    pub fn fresh_run(&self) -> Result<Run, Refusal> {
        let mut run = Run::on_site(&self.project, Arc::clone(&self.site))?;
        run.use_all_cores();
        Ok(run)
    }

    fn restart(&mut self) {
        // Frees the old run's memory before the new one takes its own.
        self.replay = None;
        if !self.is_editing {
            self.replay = self.fresh_run().ok().map(|run| Replay::new(run, REPLAY_BYTES));
        }
    }

    /// The site of a changed project, which is the present one unless the change makes another run.
    fn site_for(&self, project: &Project, preparer: &mut Preparer) -> Result<Arc<Site>, Refusal> {
        if self.project.reach_of_change_to(project) == Reach::Run {
            preparer.site(project, self.is_editing, Some(&self.site))
        } else {
            Ok(Arc::clone(&self.site))
        }
    }

    fn adopt(&mut self, project: Project, site: Arc<Site>) {
        self.reach = self.project.reach_of_change_to(&project);
        (self.project, self.site, self.was_tracing) = (project, site, false);
        match (self.reach, &mut self.replay) {
            (Reach::Verdict | Reach::Events, Some(replay)) => replay.amend(&self.project),
            _ => self.restart(),
        }
    }

    pub fn reach(&self) -> Reach {
        self.reach
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn site(&self) -> &Arc<Site> {
        &self.site
    }

    pub fn replay(&self) -> Option<&Replay> {
        self.replay.as_ref()
    }

    pub fn replay_mut(&mut self) -> Option<&mut Replay> {
        self.replay.as_mut()
    }

    pub fn is_editing(&self) -> bool {
        self.is_editing
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn set_history(&mut self, history: History) {
        self.history = history;
    }
}

fn check_runnable(site: &Site, insist: bool) -> Result<(), Refusal> {
    match &site.blocking_error {
        Some(error) if !insist => Err(Refusal { can_insist: true, ..Refusal::new(error) }),
        _ => Ok(()),
    }
}
