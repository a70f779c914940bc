import click
import psycopg
import pytest

from gridcommit.app.launcher.backups import back_up, restore
from gridcommit.app.settings import Settings
from tests.harness.commands import run
from tests.harness.databases import empty_database
from tests.harness.jobs import small

CONTENT = "SELECT jobs::text, problems::text, schedules::text FROM jobs, problems, schedules WHERE {}"


def rows(url, job_id):
    with psycopg.connect(url) as connection:
        where = "id = %s AND problems.job_id = id AND schedules.job_id = id"
        return connection.execute(CONTENT.format(where), [job_id]).fetchall()


@pytest.fixture(scope="module")
def job_id(service):
    return service.client.ended(service.client.submit(small(name="Süd\\.\n'")))["id"]


@pytest.fixture(scope="module")
def backup(service, job_id, tmp_path_factory):
    file = tmp_path_factory.mktemp("backup") / "jobs.sql"
    saved = run("backup", file, f"--data-dir={service.data}")
    assert saved.returncode == 0, saved.stderr
    return file


@pytest.fixture
def url(service):
    with empty_database(service) as url:
        yield url


def test_a_backup_is_private_and_overwrites_no_file_unasked(service, backup):
    assert backup.stat().st_mode & 0o077 == 0
    with pytest.raises(click.ClickException, match="Give --replace"):
        back_up(Settings(data_dir=service.data), backup, replace=False)


def test_a_restore_overwrites_jobs_only_when_asked_and_only_with_a_whole_backup(service, backup, job_id, url, tmp_path):
    settings, original = Settings(database_url=url), rows(service.database_url(), job_id)
    restore(settings, backup, replace=False)
    assert rows(url, job_id) == original != []
    with psycopg.connect(url) as connection:
        connection.execute("UPDATE jobs SET name = 'since'")
    since, text, damaged = rows(url, job_id), backup.read_text(), tmp_path / "damaged.sql"
    with pytest.raises(click.ClickException, match="The database has jobs"):
        restore(settings, backup, replace=False)
    for faulty in (text[: len(text) * 3 // 4], text.replace("ADD CONSTRAINT", "ADD NONSENSE"), "DROP TABLE runs;"):
        damaged.write_text(faulty)
        with pytest.raises(click.ClickException, match="Nothing was changed"):
            restore(settings, damaged, replace=True)
    assert rows(url, job_id) == since
    restore(settings, backup, replace=True)
    assert rows(url, job_id) == original


def test_a_restore_spares_another_programs_database_and_a_running_service(service, backup, url):
    with psycopg.connect(url) as connection:
        connection.execute("CREATE TABLE payroll ()")
    with pytest.raises(click.ClickException, match="payroll, that is not gridcommit's"):
        restore(Settings(database_url=url), backup, replace=True)
    with pytest.raises(click.ClickException, match="in use by another"):
        restore(Settings(data_dir=service.data), backup, replace=True)


def test_a_data_directory_made_by_the_postgres_of_the_first_release_opens(service, backup, job_id, url, tmp_path):
    """With nowhere to keep fetched servers, that Postgres is the one used, unless the system has its own."""
    data, again = tmp_path / "data", tmp_path / "again.sql"
    restored = run("restore", backup, f"--data-dir={data}", servers_dir=backup / "nowhere")
    assert restored.returncode == 0, restored.stderr
    back_up(Settings(data_dir=data), again, replace=False)
    restore(Settings(database_url=url), again, replace=False)
    assert rows(url, job_id) == rows(service.database_url(), job_id)
