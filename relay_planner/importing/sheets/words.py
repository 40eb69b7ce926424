"""What headings mean, in Portuguese, English and Spanish."""

# untranslated file

import re
from functools import lru_cache

from relay_planner.importing.sheets.block import Meaning
from relay_planner.values.faults import fold

_WORDS = {
    "trip": "trip trips viagem viagens viaje viajes service servico servicio run journey corrida expedicion",
    "line": "line linha linea prefixo ramal",
    "route": "route rota ruta itinerario itinerary trajeto trayecto percurso recorrido ligacao",
    "leg": "leg trecho tramo etapa segment",
    "vehicle": "vehicle veiculo vehiculo bus coach onibus omnibus autobus autocarro carro coche unidad frota "
    "placa",
    "days": "days day dias dia frequencia frecuencia frequency weekdays operates runs",
    "date": "date data fecha",
    "order": "order ordem orden seq sequence sequencia secuencia",
    "city": "city cities cidade cidades ciudad ciudades town stop parada ponto local localidade localidad "
    "location place lugar station estacao estacion terminal rodoviaria municipio",
    "stops": "via stops paradas escalas intermediarias intermedias intermediate",
    "origin": "origin origem origen from desde partir",
    "destination": "destination destino dest to hasta ate until hacia",
    "direction": "direction sentido direcao direccion",
    "arrive": "arrive arrives arrival arrivals arr chegada chegadas chega cheg llegada llegadas llega lleg "
    "arribo",
    "depart": "depart departs departure departures dep leave leaves saida saidas sai partida partidas salida "
    "salidas sale",
    "start": "start starts inicio inicial comeca empieza inicia",
    "end": "end ends finish fim fin final termino",
    "time": "time times hora horas horario horarios hr hrs hour hours h hhmm hh mm",
    "duration": "duration duracao duracion tempo tempos tiempo tiempos travel running driving minutes "
    "minutos min mins",
    "driver": "driver motorista condutor conductor chofer matricula employee funcionario empleado legajo",
    "drivers": "drivers motoristas condutores conductores choferes crew",
    "name": "name nome nombre",
    "home": "home base depot garagem domicilio residencia sede lotacao cochera",
    "count": "count quantidade qtd qtde quant cantidad quantity qty headcount head total efetivo",
    "id": "id code codigo cod number numero num no n nr nro",
    "available": "available disponivel disponible disponibilidade",
    "latitude": "latitude latitud lat",
    "longitude": "longitude longitud lon long lng",
    "relay": "relay relays revezamento revezamentos troca rendicao relevo",
    "other": "km kms quilometragem distance distancia miles price fare preco precio tarifa valor obs note "
    "notes nota notas observacao observacoes observaciones remarks comments type tipo class classe clase "
    "platform plataforma anden seats lugares passengers passageiros pasajeros company empresa phone telefone "
    "report sign apresentacao presentacion",
    "": "de da do dos das del of the la el a e em en at on off por per prevista previsto scheduled estimated "
    "estimado semana week operacao operacion completo full meia noite midnight medianoche decimal",
}
_IDEAS = {word: idea for idea, words in _WORDS.items() for word in words.split()}
_ALONE = {
    "de": Meaning.ORIGIN,
    "para": Meaning.DESTINATION,
    "a": Meaning.DESTINATION,
    "starts at": Meaning.STARTS_AT,
    "comeca em": Meaning.STARTS_AT,
    "inicia em": Meaning.STARTS_AT,
    "empieza en": Meaning.STARTS_AT,
}
# The first rule whose ideas are all in the heading decides.
_RULES = [
    (set(ideas.split("+")), Meaning[meaning])
    for ideas, meaning in re.findall(
        r"(\S+):(\S+)",
        """other:IGNORED
        available+destination:AVAILABLE_UNTIL available+end:AVAILABLE_UNTIL available:AVAILABLE_FROM
        origin+destination:ROUTE depart+city:ORIGIN arrive+city:DESTINATION start+city:ORIGIN
        end+city:DESTINATION date+time+arrive:ARRIVE date+time:DEPART date+arrive:ARRIVAL_DATE date:DATE
        days+arrive:IGNORED days:DAYS depart:DEPART arrive:ARRIVE start:DEPART end:ARRIVE
        origin+time:DEPART destination+time:ARRIVE duration:DURATION trip+time:DURATION time:TIME
        home:HOME origin:ORIGIN destination:DESTINATION order:SEQUENCE leg:SEQUENCE
        drivers:COUNT count+stops:IGNORED count:COUNT driver+city:HOME driver+name:NAME driver:DRIVER
        stops+id:IGNORED stops:VIA city+id:SEQUENCE city:CITY direction:DIRECTION vehicle:VEHICLE
        trip:TRIP route+id:LINE route:ROUTE line:LINE latitude:LATITUDE longitude:LONGITUDE relay:RELAY
        name:NAME id:TRIP""",
    )
]
_DAYS_OFF = re.compile(r"(days?|weekdays?) off|(off|rest) days?|folgas?|descansos?|francos?|dias? libres?")
_LEAVE = re.compile(r"leave|vacations?|holidays?|ferias|licencas?|afastamentos?|vacaciones|licencias?")
_STARTS = {"from", "start", "starts", "first", "inicio", "desde"}
_ENDS = {"to", "until", "end", "ends", "last", "fim", "fin", "final", "termino", "ate", "hasta"}
_FILLERS = {
    "de",
    "da",
    "das",
    "of",
    "annual",
    "weekly",
    "semanal",
    "fixa",
    "periodo",
    "data",
    "date",
    "dates",
}
OUTWARD = ("ida", "i", "out", "outbound", "outward")
BACK = ("volta", "v", "vuelta", "regreso", "retorno", "return", "back", "inbound", "in")
#: What stands in place of the departures that a timetable does not list.
HEADWAY = {"every", "hourly", "headway", "interval", "intervalo", "cada"}
_BRACKETS = re.compile(r"\(.*?\)|\[.*?]")
_MARKS = (
    "arr|arrive|arrives|arrival|dep|depart|departs|departure|cheg|chegada|sa[ií]da|partida|llegada|salida"
)
_MARK = re.compile(
    rf"^(?:{_MARKS})\b[.:]?\s+(?:(?:de|em|en|at|from|a)\s+)?|[\s(,–-]+(?:{_MARKS})\.?\)?$", re.I
)


def words_of(text: str) -> list[str]:
    return re.findall(r"[a-z\ufffd]+|\d+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))


def _idea(word: str) -> str | None:
    if "\ufffd" in word and len(word) > 3:
        # The accent was lost in an earlier conversion.
        word = next((known for known in _IDEAS if re.fullmatch(word.replace("\ufffd", "."), known)), word)
    return _IDEAS.get(word)


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning | None:
    """None unless every word is known, so that a town called “Ponto Chique” is no heading."""
    words = words_of(_BRACKETS.sub(" ", heading))
    if heading == "#":
        return Meaning.TRIP
    if " ".join(words) in _ALONE:
        return _ALONE[" ".join(words)]
    if len(words) == 2 and words[1].isdecimal() and _idea(words[0]) in ("city", "stops"):
        return Meaning.VIA
    ideas = set(map(_idea, words))
    return None if None in ideas else next((meaning for needed, meaning in _RULES if needed <= ideas), None)


def absence_of(heading: str) -> Meaning | None:
    """Only for a table of drivers: elsewhere, “Leave” heads departures and “Descanso” is a town."""
    words = [word for word in words_of(_BRACKETS.sub(" ", heading)) if word not in _FILLERS]
    if _DAYS_OFF.fullmatch(re.sub(r"^dias? (?!libre)", "", " ".join(words))):
        return Meaning.DAYS_OFF
    if _LEAVE.fullmatch(" ".join(word for word in words if word not in {"day", *_STARTS, *_ENDS})):
        return Meaning.LEAVE if _ENDS.isdisjoint(words) else Meaning.LEAVE_END
    return None


def is_stop_mark(text: str) -> bool:
    """Whether the text only says that a stop's times are arrivals or departures."""
    short = fold(text).rstrip(".") in ("an", "ab", "c", "s", "d", "a", "p")
    return short or meaning_of(text) in (Meaning.ARRIVE, Meaning.DEPART, Meaning.TIME)


def without_stop_mark(name: str) -> str:
    """“Curitiba” from “Curitiba (arr.)” or “Saída de Curitiba”."""
    return _MARK.sub("", name)
