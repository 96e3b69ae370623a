"""What surrounds every page: navigation, the empty store, and following new runs."""

from pathlib import Path

import streamlit as st

from hxpipe.dashboard import history, overview, service, sql_box
from hxpipe.dashboard.view import View
from hxpipe.errors import HxpipeError
from hxpipe.store.access import Store
from hxpipe.study.display import UnitSystem

_PAGES = {
    "Plant": overview.show,
    "Service": service.show,
    "Runs": history.show,
    "SQL": sql_box.show,
}


def _stamp(snapshot: Path) -> int | None:
    return snapshot.stat().st_mtime_ns if snapshot.exists() else None


@st.fragment(run_every=2)
def _follow(snapshot: Path, seen: int | None) -> None:
    if _stamp(snapshot) != seen:
        st.rerun()


def show(db: Path, units: UnitSystem) -> None:
    st.set_page_config(page_title="hxpipe", layout="wide", initial_sidebar_state=200)
    snapshot = Store(db).snapshot
    seen = _stamp(snapshot)
    with st.sidebar:
        st.title("hxpipe")
        st.text(db.name)
        page = st.radio("Page", list(_PAGES), label_visibility="collapsed")
        is_us = st.toggle("US units", units == "us")
        _follow(snapshot, seen)
    if seen is None:
        st.header("No runs yet")
        st.info("This page fills in by itself once a run is stored. To make one:")
        st.code(f"hxpipe init\nhxpipe run services.toml --db {db.name}", language=None)
        return
    try:
        _PAGES[page](View(snapshot, "us" if is_us else "si"))
    except HxpipeError as error:
        st.error("The store cannot be read.")
        st.text(str(error))
